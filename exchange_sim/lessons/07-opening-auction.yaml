title: The opening auction
group: Small orders and the opening
summary: Overnight orders meet at the one price that trades the most.
takeaway: An auction gathers everyone's interest and finds one price. Bidding more gets you filled sooner, but you pay what everyone pays.
rules: alpha
start: pre_open
compare: [alpha, tsx]
steps:
  - {id: A1, member: A, side: buy, quantity: 500, price: 10.04}
  - {id: B1, member: B, side: buy, quantity: 600, price: 10.02}
  - {id: C1, member: C, side: buy, quantity: 400, price: 10.00}
  - {id: D1, member: D, side: sell, quantity: 300, price: 9.99}
  - id: E1
    member: E
    side: sell
    quantity: 600
    price: 10.02
    note: Before the open, orders gather and nothing trades. Better-priced orders are shown at the calculated opening price, the dashed row, with their true limit after the @. The opening price is the one at which the most shares can trade.
    question:
      text: With this order in, what will the opening price be?
      ask: result
      path: books.0.cop
      choices: [9.99, 10.00, 10.02, 10.04]
      explain: At 10.02, buyers want 1,100 and sellers offer 900, so 900 can trade. No other price trades as many.
  - action: open
    note: Sellers offer 900 shares. Better-priced bids fill first and in full, and bids at the opening price get what is left.
    question:
      text: B1 bids for 600 at exactly the opening price. How many does it get?
      ask: shares
      order: B1
      choices: [0, 400, 450, 600]
      explain: A1 bid more, so it fills first and in full, and still pays only 10.02.
