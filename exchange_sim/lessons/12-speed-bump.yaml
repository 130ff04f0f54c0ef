title: The speed bump
group: Large orders and other markets
summary: A few milliseconds let a quote get out of the way.
takeaway: Alpha delays everyone but large post-only orders. Their quotes can fade before a buyer arrives, which is why the venue's quotes are not protected.
rules: {base: alpha, delay_ms: [3, 3]}
compare: [{base: alpha, delay_ms: [3, 3]}, {base: alpha, delay_ms: [0, 0]}]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.98}
  - {id: A1, member: A, side: sell, quantity: 500, price: 10.00, post_only: true}
  - {id: B1, member: B, side: sell, quantity: 500, price: 10.00}
  - id: C1
    member: C
    side: buy
    quantity: 1000
    price: 10.00
    duration: ioc
    at: 5000
    note: Good news breaks, and C tries to buy both offers. A1 is post-only; B1 is an ordinary order. The speed bump holds messages for 3 milliseconds.
  - {action: cancel, id: B1, at: 5001, note: B sees the news a millisecond later and cancels. Its message waits behind C's.}
  - action: cancel
    id: A1
    at: 5002
    note: A is the slowest of the three, and cancels a millisecond after B. A message about a post-only order skips the speed bump.
    question:
      text: Who sells to the buyer, C1?
      order: C1
      choices: [A1, B1, none]
      explain: A message about a post-only order skips the bump, so the slowest trader got away and the faster one did not.
