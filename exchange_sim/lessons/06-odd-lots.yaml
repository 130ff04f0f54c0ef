title: Odd and mixed lots
group: Small orders and the opening
summary: Fewer than 100 shares go to a dealer, not to the book.
takeaway: Only board lots make the quote and the last sale. The dealer fills odd lots at that quote, so a small investor gets the same price as a large one.
rules: alpha
compare: [alpha, price-time]
steps:
  - {id: A1, member: A, side: buy, quantity: 500, price: 9.98}
  - {id: B1, member: B, side: sell, quantity: 500, price: 10.02}
  - id: C1
    member: C
    side: buy
    quantity: 60
    price: 10.02
    note: A board lot here is 100 shares. Anything less is an odd lot. It stays out of the main book, and a dealer must fill it at the quote.
    question:
      text: Who sells these 60 shares?
      choices: [B1, DEALER, none]
      explain: B's offer sets the price, but is not touched.
  - id: C2
    member: C
    side: buy
    quantity: 250
    price: 10.02
    note: A mixed lot is one order to its owner, and two to the exchange. Its board lots go to the book, and the rest goes to the dealer.
    question:
      text: How many shares does B1 sell?
      ask: shares
      order: B1
      choices: [0, 200, 250]
  - {id: D1, member: D, side: buy, quantity: 40, price: 10.00, note: This odd lot does not reach the dealer's price. It waits in a book of its own.}
  - id: E1
    member: E
    side: sell
    quantity: 300
    price: 10.00
    note: An odd lot never trades with a board lot, and the dealer's price follows the best ask.
    question:
      text: A board-lot offer arrives at 10.00. Who sells to the waiting odd lot, D1?
      order: D1
      choices: [E1, DEALER, none]
      explain: The new offer moves the quote, and the dealer must follow it.
