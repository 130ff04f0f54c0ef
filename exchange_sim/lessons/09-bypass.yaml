title: Bypass orders
group: Large orders and other markets
summary: Take what is displayed, and go straight past what is hidden.
takeaway: A bypass order clears the displayed prices that a broker owes a fill to before a block trade, without being swallowed by hidden size. It can pay more for that.
rules: tsx
compare: [tsx, alpha]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.98}
  - {id: A1, member: A, side: sell, quantity: 3000, price: 10.00, display: 300}
  - {id: B1, member: B, side: sell, quantity: 400, price: 10.01}
  - {id: C1, member: C, side: sell, quantity: 400, price: 10.01}
  - id: C2
    member: C
    side: buy
    quantity: 700
    price: 10.01
    bypass: true
    note: A1 hides 2,700 shares at 10.00. An ordinary order for 700 would fill there. A bypass order takes only displayed shares, and then moves to the next price.
    question:
      text: How many shares does A1 sell to the bypass order?
      ask: shares
      order: A1
      choices: [0, 300, 700]
      explain: It passes the reserve. On TSX it also passes up broker priority, so B1 trades and not C1. Alpha decides that the other way.
  - id: D1
    member: D
    side: buy
    quantity: 1000
    price: 10.00
    bypass: true
    note: Whatever a bypass order cannot trade at once is cancelled.
    question:
      text: How much of this order is left waiting in the book?
      ask: open
      choices: [0, 700, 1000]
      explain: A bypass order never rests.
