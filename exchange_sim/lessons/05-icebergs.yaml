title: Icebergs
group: Who trades first
summary: Show a little, hide a lot, and wait behind everything that is shown.
takeaway: Displayed shares always trade before hidden ones at the same price. On TSX a reserve then trades in one piece; on Alpha it comes back one slice at a time.
rules: tsx
compare: [tsx, alpha]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.98}
  - {id: A1, member: A, side: sell, quantity: 2000, price: 10.00, display: 300}
  - {id: B1, member: B, side: sell, quantity: 500, price: 10.00}
  - {id: C1, member: C, side: sell, quantity: 800, price: 10.01}
  - id: D1
    member: D
    side: buy
    quantity: 600
    price: 10.00
    note: A1 is first in line, and shows 300 of its 2,000 shares. The dashed number is its reserve, which the market cannot see. A reserve trades only after all the shares displayed at its price.
    question:
      text: How many shares does the iceberg, A1, sell?
      ask: shares
      order: A1
      choices: [0, 300, 600]
      explain: Only the displayed slice had a place in the queue. The next slice starts at the back.
  - id: D2
    member: D
    side: buy
    quantity: 1500
    price: 10.01
    note: The market sees only 500 shares at 10.00, so this buyer is ready to pay 10.01. The best price comes first, even if its shares are hidden.
    question:
      text: What is the highest price that it pays?
      ask: price
      choices: [10.00, 10.01]
      explain: A reserve waits behind displayed shares at its own price, but still comes before a worse price.
