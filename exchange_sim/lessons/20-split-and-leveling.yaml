title: Split and leveling
group: Other markets
summary: A part by time, a part by size, and something for the smallest.
takeaway: Each part rewards something else. Time rewards speed, pro-rata rewards size, and leveling keeps small orders in the game.
rules: {base: cme, top_order: false, time_percent: 40, leveling: true}
compare: [{base: cme, top_order: false, time_percent: 40, leveling: true}, pro-rata]
steps:
  - {id: A1, member: A, side: buy, quantity: 40, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 590, price: 9.99}
  - {id: C1, member: C, side: buy, quantity: 400, price: 9.99}
  - {id: E1, member: E, side: buy, quantity: 10, price: 9.99}
  - id: D1
    member: D
    side: sell
    quantity: 100
    price: 9.99
    note: Here 40% of an incoming order goes to the oldest orders. The other 60% is shared by size, and a share of less than 2 becomes nothing. By leveling, an order that got nothing then gets one share, if any is left.
    question:
      text: E1 is 1% of what is shared. How many shares does it get?
      ask: shares
      order: E1
      choices: [0, 1, 2, 10]
      explain: Its part of the 60 is 0.6, which becomes nothing. Leveling then gives it one.
