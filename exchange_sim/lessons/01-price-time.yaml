title: Price, then time
group: Who trades first
summary: The best price trades first. At one price, the oldest order does.
takeaway: A better price jumps the whole queue. At one price only age counts, and showing more shares costs you your place.
rules: price-time
compare: [price-time, pro-rata]
steps:
  - {id: A1, member: A, side: buy, quantity: 500, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 800, price: 9.99}
  - {id: C1, member: C, side: buy, quantity: 300, price: 10.00}
  - {id: E1, member: E, side: sell, quantity: 600, price: 10.02}
  - id: D1
    member: D
    side: sell
    quantity: 600
    price: 9.99
    note: Each block is an order, and the front of each queue is on the left. A bid first, then B, then C at a cent more. The best price trades first, and at one price the oldest order does.
    question:
      text: Whose bid does the seller meet first?
      choices: [A1, B1, C1]
      explain: Price comes before time. The seller would have taken 9.99, but the resting order sets the price.
  - {action: amend, id: A1, quantity: 700, note: A has 200 left at the front of the queue. It now asks for 700.}
  - id: D2
    member: D
    side: sell
    quantity: 500
    price: 9.99
    note: An order that grows goes to the back of its queue, like a new one.
    question:
      text: Who trades first now?
      choices: [A1, B1, none]
      explain: If growing kept your place, you could hold the front of every queue with one share.
