title: Stops and freezes
group: Safeguards
summary: One sale sets off another, until the exchange steps in.
takeaway: Stops sell into a falling market and can set each other off. A freeze holds the order that would go too far until a person has looked at it.
rules: price-time
compare: [price-time, tsx]
symbols:
  - {symbol: XYZ, previous_close: 10.00, freeze_percent: 2}
steps:
  - {id: A1, member: A, side: buy, quantity: 300, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 300, price: 9.97}
  - {id: C1, member: C, side: buy, quantity: 300, price: 9.95}
  - {id: A2, member: A, side: buy, quantity: 900, price: 9.60}
  - {id: D1, member: D, side: sell, quantity: 400, stop: 9.99, price: 9.90}
  - {id: E1, member: E, side: sell, quantity: 200, stop: 9.97, price: 9.90}
  - id: F1
    member: F
    side: sell
    quantity: 100
    price: 9.99
    note: Two stop orders wait unseen, with triggers at 9.99 and 9.97. Each will sell down to 9.90 once a trade reaches its trigger. Their own trades count too.
    question:
      text: Someone sells just 100 shares. Where is the last sale when all is done?
      ask: price
      choices: [9.99, 9.97, 9.95, 9.60]
      explain: The sale triggers D1, whose sale triggers E1. A hundred shares brought out six hundred more.
  - id: F2
    member: F
    side: sell
    quantity: 800
    note: This stock freezes before any trade more than 2% from the last sale. An order keeps the fills that it made before then, and the rest of it is held.
    question:
      text: How many shares does this market order sell?
      ask: shares
      choices: [0, 200, 800]
      explain: Its first fill stands. The rest is held, and nobody can trade or cancel until the review.
  - {action: review, allow: true, note: The exchange decides that the order was meant.}
