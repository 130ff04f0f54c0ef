title: Pro-rata sharing
group: Who trades first
summary: When size counts instead of age, everyone gets a slice.
takeaway: Time priority rewards being fast. Pro-rata rewards being large, so traders show more than they really want.
rules: pro-rata
compare: [pro-rata, price-time]
steps:
  - {id: A1, member: A, side: buy, quantity: 200, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 600, price: 9.99}
  - {id: C1, member: C, side: buy, quantity: 1200, price: 9.99}
  - {id: E1, member: E, side: sell, quantity: 500, price: 10.01}
  - id: D1
    member: D
    side: sell
    quantity: 1000
    price: 9.99
    note: Some futures markets share an incoming order among all the orders at a price. Here 2,000 shares are bid, and C came last. Each order's part is in proportion to its size.
    question:
      text: How many shares does C1 get?
      ask: shares
      order: C1
      choices: [200, 333, 600, 1000]
      explain: C shows 60% of the queue, so it gets 60% of the order.
  - id: D2
    member: D
    side: sell
    quantity: 15
    price: 9.99
    note: Shares cannot be split, so each part is rounded down. The parts here are 1.5, 4.5 and 9, and any share left over goes to the oldest order.
    question:
      text: A1 holds a tenth of the queue. How many of the 15 does it get?
      ask: shares
      order: A1
      choices: [0, 1, 2, 5]
      explain: What rounding leaves goes to the oldest order, so age still counts for a little.
