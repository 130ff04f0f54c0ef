title: The circuit breaker
group: Other markets
summary: A move of 10% in five minutes stops trading, so that everyone can think.
takeaway: A breaker does not stop the trade that trips it. It stops the next one, and replaces a scramble with an auction.
rules: {base: price-time, circuit_breaker: true}
compare: [{base: price-time, circuit_breaker: true}, price-time]
steps:
  - {id: A1, member: A, side: buy, quantity: 100, price: 10.00}
  - {id: B1, member: B, side: buy, quantity: 100, price: 9.00}
  - {id: C1, member: C, side: buy, quantity: 100, price: 8.00}
  - id: D1
    member: D
    side: sell
    quantity: 200
    note: This book is thin. If a sale lies 10% or more from another of the last five minutes, the symbol halts as soon as the incoming order has finished.
    question:
      text: How many shares does D1 sell?
      ask: shares
      choices: [0, 100, 200]
      explain: It sells at 10.00 and at 9.00. Only then does the breaker trip.
  - id: E1
    member: E
    side: sell
    quantity: 100
    price: 8.00
    note: In a halt, orders gather for an auction, which comes after five minutes.
    question:
      text: E1 reaches the bid at 8.00. How many shares does it sell now?
      ask: shares
      choices: [0, 100]
      explain: Nothing trades until the symbol opens again, and by then other buyers may have come.
