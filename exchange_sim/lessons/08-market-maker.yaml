title: The market maker's bargain
group: Small orders and the opening
summary: A guaranteed fill for small orders, in return for a share of them.
takeaway: The minimum guaranteed fill (MGF) is the market maker's duty, and participation is its reward. Both stop at the MGF size.
rules: tsx
compare: [tsx, alpha]
symbols:
  - {symbol: XYZ, previous_close: 10.00, mgf: 599, participation: bid}
steps:
  - {id: A1, member: A, side: buy, quantity: 1500, price: 9.99}
  - {id: B1, member: B, side: sell, quantity: 100, price: 10.01}
  - {id: C1, member: C, side: sell, quantity: 800, price: 10.03}
  - id: D1
    member: D
    side: buy
    quantity: 500
    note: This stock's MGF is 599 shares. Only 100 are offered at the best price, and a client wants 500. Up to the MGF, the market maker must complete a client's order at the best price.
    question:
      text: What is the highest price that the client pays?
      ask: price
      choices: [10.01, 10.02, 10.03]
      explain: The market maker must supply what the book lacks, at the quote.
  - id: D2
    member: D
    side: sell
    quantity: 500
    note: On the bid side, the market maker has chosen to participate. A1 is alone there, and has room for the whole order. Participation gives the market maker 40% of a small order, ahead of the queue.
    question:
      text: How many shares does A1 get?
      ask: shares
      order: A1
      choices: [0, 200, 300, 500]
      explain: The market maker takes 40% of a small order ahead of the queue.
  - id: D3
    member: D
    side: sell
    quantity: 600
    note: The guarantee and participation both apply only to orders of 599 shares or fewer.
    question:
      text: This order is one share over the MGF. How many does the market maker take?
      ask: shares
      order: MAKER
      choices: [0, 200, 240]
