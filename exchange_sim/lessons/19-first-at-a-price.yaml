title: The TOP order and lead makers
group: Other markets
summary: CME shares by size, but first rewards whoever improved the price.
takeaway: Sharing by size gives nobody a reason to bid first. The TOP order brings that reason back.
rules: {base: cme, lead_makers: {C: 40}}
compare: [{base: cme, lead_makers: {C: 40}}, pro-rata]
steps:
  - {id: E1, member: E, side: sell, quantity: 500, price: 10.01}
  - {id: A1, member: A, side: buy, quantity: 100, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 900, price: 9.99}
  - id: D1
    member: D
    side: sell
    quantity: 200
    price: 9.99
    note: A1 was the first to bid 9.99, which makes it the TOP order. It trades first, and only what is left is shared by size.
    question:
      text: A1 is a tenth of the queue. How many of the 200 does it get?
      ask: shares
      order: A1
      choices: [20, 100, 200]
      explain: The TOP order fills whole before any sharing.
  - {id: C1, member: C, side: buy, quantity: 200, price: 9.99}
  - id: D2
    member: D
    side: sell
    quantity: 500
    price: 9.99
    note: Member C is a lead market maker here. It is due 40% of each incoming order, ahead of the sharing.
    question:
      text: C1 came last and is the smallest. How many of the 500 does it get?
      ask: shares
      order: C1
      choices: [0, 100, 200]
      explain: 40% of 500 is 200. An exchange pays its lead makers with priority, for their promise to keep quoting.
