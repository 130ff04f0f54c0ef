title: The price of anonymity
group: Who trades first
summary: Hide your broker's name, and you give up your broker's priority.
takeaway: Broker priority needs both orders to be attributed. Anonymity hides who is trading, and is paid for with a place in the queue.
rules: tsx
compare: [tsx, price-time]
steps:
  - {id: A1, member: A, side: buy, quantity: 1000, price: 9.90}
  - {id: C1, member: C, side: buy, quantity: 600, price: 9.90, anonymous: true}
  - {id: B1, member: B, side: buy, quantity: 600, price: 9.90}
  - {id: D1, member: D, side: sell, quantity: 800, price: 9.92}
  - id: C2
    member: C
    side: sell
    quantity: 400
    price: 9.90
    note: C's bid, with the dashed outline, is anonymous. You can see whose it is; the market cannot. Broker priority applies only if both orders show their member's name.
    question:
      text: Whose bid trades with C's seller?
      choices: [A1, C1, B1]
      explain: A fill out of turn would tell everyone whose the anonymous bid is.
  - id: B2
    member: B
    side: sell
    quantity: 400
    price: 9.90
    anonymous: true
    note: This time the bid, B1, carries its member's name, and the seller is anonymous.
    question:
      text: Whose bid trades with B's seller?
      choices: [A1, C1, B1]
      explain: Either side being anonymous is enough to lose the priority.
  - id: B3
    member: B
    side: sell
    quantity: 400
    price: 9.90
    question:
      text: The same order again, with B's name on it. Who trades?
      choices: [A1, C1, B1]
