title: 10% against 15 cents
group: Options and company events
summary: When is a dividend large enough for options to be adjusted?
takeaway: The 10% rule let large surprise dividends take value from call holders, and its threshold moved with the price. Since 2007 a regular dividend never counts, and a special one counts above 15 cents a share.
rules: tsx
adjustment_rules: cdcc-before-2007
symbols:
  - {symbol: OLD, previous_close: 50.00}
  - {symbol: NEW, previous_close: 50.00}
options:
  - {id: OLD-40, symbol: OLD, strike: 40, contracts: 10}
  - {id: NEW-40, symbol: NEW, strike: 40, contracts: 10}
steps:
  - {id: A1, member: A, symbol: OLD, side: buy, quantity: 500, price: 49.99}
  - {id: B1, member: B, symbol: OLD, side: sell, quantity: 500, price: 50.01}
  - action: dividend
    symbol: OLD
    amount: 4.50
    note: It is 2006. You hold 10 calls on OLD with a strike of $40. OLD is at $50, so exercising them would bring $10,000. It now pays a surprise dividend of 9% of its price. The share falls by the dividend, but the strike is lowered only for a dividend above 10%.
    question:
      text: What would exercising them bring on the ex-date?
      ask: result
      path: options.OLD-40.value
      choices: [5500, 10000, 14500]
      labels: ["$5,500", "$10,000", "$14,500"]
      explain: The share fell by the dividend, and at 10% or less the strike stayed. Holders had to exercise early, and give up the rest of their option's life, to keep that $4,500.
  - action: clearing
    adjustment_rules: cdcc-2007
    note: In 2007 the percentage gave way to a fixed $15 a contract, which is 15 cents a share. Everyone can know in advance which side of it a dividend falls on.
  - {id: A2, member: A, symbol: NEW, side: buy, quantity: 500, price: 49.99}
  - {id: B2, member: B, symbol: NEW, side: sell, quantity: 500, price: 50.01}
  - action: dividend
    symbol: NEW
    amount: 4.50
    note: NEW is also at $50, you hold the same calls on it, and it pays the same surprise dividend. Above 15 cents, a special dividend is taken off the strike.
    question:
      text: What is the strike afterwards?
      ask: result
      path: options.NEW-40.strike
      choices: [35.50, 40, 44.50]
      labels: ["$35.50", "$40.00", "$44.50"]
      explain: The strike falls as far as the share does, so the calls keep their $10,000.
  - {id: A3, member: A, symbol: NEW, side: buy, quantity: 500, price: 45.49}
  - action: dividend
    symbol: NEW
    amount: 1.00
    regular: true
    note: Next comes NEW's usual quarterly dividend. It is far above 15 cents. But the new rule adjusts for special dividends only.
    question:
      text: What is the strike now?
      ask: result
      path: options.NEW-40.strike
      choices: [34.50, 35.50]
      labels: ["$34.50", "$35.50"]
      explain: A regular dividend is expected, and was in the option's price from the start. Only a surprise is adjusted for.
