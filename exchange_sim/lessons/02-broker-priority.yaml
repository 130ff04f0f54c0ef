title: Broker priority
group: Who trades first
summary: In Canada, the last order in the queue can be the first to trade.
takeaway: Canadian venues rank by price, then member, then time. A client of a large broker meets more orders from the same firm, and so waits less.
rules: tsx
compare: [tsx, price-time]
steps:
  - {id: A1, member: A, side: buy, quantity: 1000, price: 9.90}
  - {id: B1, member: B, side: buy, quantity: 600, price: 9.90}
  - {id: C1, member: C, side: buy, quantity: 1000, price: 9.90}
  - {id: D1, member: D, side: sell, quantity: 800, price: 9.92}
  - id: C2
    member: C
    side: sell
    quantity: 1500
    price: 9.90
    note: Three members bid 9.90. A came first and C came last. The seller is another client of member C. At one price, TSX looks at the member before it looks at age.
    question:
      text: Whose bid trades first?
      choices: [A1, B1, C1]
      explain: A member's own orders trade first. What is left goes to the oldest order.
  - {id: A2, member: A, side: buy, quantity: 400, price: 9.91}
  - id: B2
    member: B
    side: sell
    quantity: 700
    price: 9.90
    note: A now bids a cent more. The next seller is from member B, whose own bid still waits at 9.90. Price still comes before the member.
    question:
      text: How many shares does B's bid, B1, get?
      ask: shares
      order: B1
      choices: [0, 300, 600]
      explain: Broker priority works within one price. The better bid fills first, and only then does B1 go past A1.
