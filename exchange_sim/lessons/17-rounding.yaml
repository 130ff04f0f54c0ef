title: Why rounding was abolished
group: Options and company events
summary: A split should make nobody richer. Until 2007, for options, it did.
takeaway: Rounding a strike to an eighth moved money between holders and writers by chance. Since 2007 an awkward split changes what a contract delivers and leaves its strike alone, so there is nothing to round.
rules: tsx
adjustment_rules: cdcc-before-2007
symbols:
  - {symbol: OLD, previous_close: 45.00}
  - {symbol: NEW, previous_close: 45.00}
options:
  - {id: OLD-40, symbol: OLD, strike: 40, contracts: 1000}
  - {id: OLD-50, symbol: OLD, strike: 50, contracts: 1000}
  - {id: NEW-40, symbol: NEW, strike: 40, contracts: 1000}
steps:
  - {id: A1, member: A, symbol: OLD, side: buy, quantity: 600, price: 44.99}
  - {id: B1, member: B, symbol: OLD, side: sell, quantity: 400, price: 45.01}
  - action: split
    symbol: OLD
    new: 3
    old: 2
    note: It is 2006. A fund holds 1,000 calls on OLD with a strike of $40, each for 100 shares. OLD is at $45, so exercising them would bring $500,000. After the split each call is for 150 shares, and strikes are written in eighths of a dollar. The share falls to $30, and the strike of $26.666… is rounded to $26.625.
    question:
      text: What would exercising them bring just after the split?
      ask: result
      path: options.OLD-40.value
      choices: [493750, 500000, 506250]
      labels: ["$493,750", "$500,000", "$506,250"]
      explain: The fair strike is $26.666…, and the nearest eighth is $26.625. The difference on 150,000 shares is $6,250, which the writers lose. The $50 strike was rounded up instead, at its holders' cost.
  - action: clearing
    adjustment_rules: cdcc-2007
    note: Positions grew, and so did these windfalls. In 2007 CDCC followed the American clearing house, OCC, and changed the method.
  - {id: A2, member: A, symbol: NEW, side: buy, quantity: 600, price: 44.99}
  - {id: B2, member: B, symbol: NEW, side: sell, quantity: 400, price: 45.01}
  - action: split
    symbol: NEW
    new: 3
    old: 2
    note: NEW is also at $45, and the fund holds the same 1,000 calls at $40 on it. Under the new method, a 3-for-2 split changes only the number of shares that a contract delivers.
    question:
      text: What is their strike after the split?
      ask: result
      path: options.NEW-40.strike
      choices: [26.625, 26.6667, 40]
      labels: ["$26.625", "$26.6667", "$40.00"]
      explain: A call still costs 100 × $40 to exercise, and now delivers the 150 shares that its 100 became. The calls are worth exactly the same $500,000.
  - {id: A3, member: A, symbol: NEW, side: buy, quantity: 900, price: 29.99}
  - action: split
    symbol: NEW
    new: 2
    old: 1
    note: Later, NEW splits again, 2-for-1. A split that is 2-for-1 or 4-for-1 still multiplies the contracts and divides the strike.
    question:
      text: How many contracts does the fund hold afterwards?
      ask: result
      path: options.NEW-40.contracts
      choices: [1000, 2000, 3000]
      labels: ["1,000", "2,000", "3,000"]
      explain: Halves and quarters of a strike need no rounding, so 2-for-1 and 4-for-1 splits still multiply the contracts and divide the strike.
