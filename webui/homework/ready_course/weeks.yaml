# The ready course. Courses store each week's `key`, so a key never changes.
# `lessons` are presented in class, so the homework has other ones. `case` is traded live, and `solo` alone against bots.

- key: quotes
  title: {en: "Bid, ask and spread", fr: "Cours acheteur, cours vendeur et écart"}
  aim:
    en: Read a quote, and choose between waiting with a limit order and trading at once. Then see a price emerge from nothing but the class's own bids and asks.
    fr: Lire une cotation, et choisir entre attendre avec un ordre à cours limité et négocier tout de suite. Puis voir un cours naître des seuls ordres de la classe.
  lessons: [bid-ask-spread, limit-and-market]
  case: double-auction
  homework:
    lessons: [position-and-profit]

- key: priority
  title: {en: Who trades first, fr: Qui passe en premier}
  aim:
    en: Work out whose order fills, by price, member and time. Then find your own place in the queue of a live market.
    fr: Trouver quel ordre est exécuté, selon le cours, le membre et l’ancienneté. Puis trouver sa propre place dans la file d’un marché en direct.
  lessons: [price-time, broker-priority]
  case: open
  homework:
    lessons: [anonymity]
    exercises: {price-time: 3, broker-priority: 4}

- key: market-making
  title: {en: Making a market, fr: Tenir un marché}
  aim:
    en: See what a market maker earns, what it risks, and what it owes to small orders.
    fr: Voir ce qu’un teneur de marché gagne, ce qu’il risque, et ce qu’il doit aux petits ordres.
  lessons: [odd-lots, market-maker]
  case: market-making
  homework:
    exercises: {odd-lots: 3, market-maker: 3}
    solo: market-making

- key: information
  title: {en: How prices learn, fr: Comment les cours s’informent}
  aim:
    en: Find the one price that opens the day, and see how trading puts what a few people know into the price.
    fr: Trouver le cours unique qui ouvre la séance, et voir comment la négociation fait entrer dans le cours ce que quelques-uns savent.
  lessons: [opening-auction]
  case: price-discovery
  homework:
    exercises: {opening-auction: 4}
    solo: news

- key: large-orders
  title: {en: Large orders, fr: Les gros ordres}
  aim:
    en: Measure what size costs, and use icebergs and crosses to trade a block without moving the price.
    fr: Mesurer ce que coûte la taille, et se servir des icebergs et des applications pour négocier un bloc sans faire bouger le cours.
  lessons: [icebergs, crosses]
  case: block-order
  homework:
    lessons: [bypass]
    exercises: {icebergs: 4}
    solo: block-order

- key: hidden-orders
  title: {en: Trading unseen, fr: Négocier sans être vu}
  aim:
    en: Learn when a hidden order may trade, in the day and at the close. Then work a client's order against the market's average price.
    fr: Apprendre quand un ordre invisible peut se négocier, pendant la séance et à la clôture. Puis exécuter l’ordre d’un client en visant le cours moyen du marché.
  lessons: [dark-orders, closing-auction]
  case: agency
  homework:
    lessons: [atx]
    exercises: {dark-orders: 3, closing-auction: 3}

- key: venues
  title: {en: Many venues and the race for speed, fr: Plusieurs bourses et la course à la vitesse}
  aim:
    en: Trade one share on two venues, and see whom order protection and a speed bump protect.
    fr: Négocier une même action sur deux bourses, et voir qui profite de la protection des ordres et d’un ralentisseur.
  lessons: [order-protection, speed-bump]
  case: two-venues
  homework:
    lessons: [long-life]
    exercises: {long-life: 4}
    solo: two-venues

- key: safeguards
  title: {en: When markets go wrong, fr: Quand les marchés déraillent}
  aim:
    en: Follow a cascade of stop orders, catch a manipulator, and see whether the class makes a bubble.
    fr: Suivre une cascade d’ordres à seuil de déclenchement, démasquer un manipulateur, et voir si la classe crée une bulle.
  lessons: [stops-and-freezes, find-the-manipulator]
  case: bubble
  homework:
    lessons: [self-trades, circuit-breaker]

- key: allocation
  title: {en: Other ways to share a price, fr: D’autres façons de partager un cours}
  aim:
    en: Compare sharing by size, CME's reward for improving the price, and parity on the NYSE. Then make a market again, where size counts instead of time.
    fr: Comparer le partage selon la taille, la prime de la CME à qui améliore le cours, et la parité au NYSE. Puis tenir de nouveau un marché, où la taille compte au lieu de l’ancienneté.
  lessons: [pro-rata, first-at-a-price, parity]
  case: market-making
  rules: pro-rata
  homework:
    lessons: [split-and-leveling]
    exercises: {pro-rata: 2, cme: 2, parity: 2}

- key: design
  title: {en: Market design, fr: Concevoir un marché}
  aim:
    en: Trade one market under three sets of rules, and argue from the results whom each design serves. The homework reviews the term.
    fr: Négocier un même marché sous trois ensembles de règles, et juger d’après les résultats à qui chacun profite. Le devoir révise le trimestre.
  lessons: [batch-auctions]
  case: queue-race
  homework:
    exercises: {batch: 3, broker-priority: 1, market-maker: 1, opening-auction: 1, icebergs: 1, pro-rata: 1}
    solo: queue-race
