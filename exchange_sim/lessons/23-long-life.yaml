title: Long Life orders
group: Other markets
summary: Promise to stay for a second, and go ahead of the queue.
takeaway: Priority is the price that the exchange pays for an order that will still be there when someone comes for it.
rules: tsx-2024
compare: [tsx-2024, tsx]
steps:
  - {id: A1, member: A, side: buy, quantity: 500, price: 9.99, at: 0}
  - {id: B1, member: B, side: buy, quantity: 500, price: 9.99, long_life: true, at: 5000}
  - id: C1
    member: C
    side: sell
    quantity: 200
    price: 9.99
    at: 5100
    note: B1 is a Long Life order. On today's TSX, such an order goes ahead of ordinary ones at its price.
    question:
      text: Whose bid trades first?
      choices: [A1, B1]
      explain: A1 is five seconds older, but Long Life comes before time.
  - {action: cancel, id: B1, at: 5200}
  - id: C2
    member: C
    side: sell
    quantity: 200
    price: 9.99
    at: 5300
    note: B has sent a cancel. But a Long Life order cannot be changed in its first second, so the cancel is held.
    question:
      text: Whose bid does this seller meet?
      choices: [A1, B1]
      explain: B1 is still there, and trades although its owner wants it gone. That is the risk that it took for its priority.
