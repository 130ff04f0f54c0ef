title: Batch auctions
group: Other markets
summary: If trading happens once a second, being a millisecond faster wins nothing.
takeaway: A batch turns a race for speed into a contest on price.
rules: batch
compare: [batch, price-time]
steps:
  - {id: A1, member: A, side: sell, quantity: 200, price: 10.00, at: 100}
  - {id: B1, member: B, side: buy, quantity: 200, price: 10.04, at: 1100}
  - id: C1
    member: C
    side: buy
    quantity: 200
    price: 10.04
    at: 1900
    note: Orders wait unseen, and one auction is held each second. B1 is waiting with the same bid, which it sent 800 ms before C1. Orders of one batch at one price share by size.
    question:
      text: How many of the 200 shares does the slower C1 get?
      ask: shares
      order: C1
      choices: [0, 100, 200]
      explain: Within a batch, coming first counts for nothing. The two buyers also bid the price up to 10.04, so the seller gains what the faster one would have.
  - {id: D1, member: D, side: buy, quantity: 200, price: 10.04, at: 2100}
  - id: E1
    member: E
    side: sell
    quantity: 200
    price: 10.04
    at: 2500
    note: Between batches, time still counts. An older batch fills before a newer one.
    question:
      text: How many shares does D1 get?
      ask: shares
      order: D1
      choices: [0, 100, 200]
      explain: What is left of B1 and C1 is from an older batch, and takes all 200.
