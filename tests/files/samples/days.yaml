title: Several days of a class
date: 2022-09-28
symbols: [{symbol: XYZ, previous_close: 10.00, settlement_days: 2}]
options: [{id: o, strike: 10, contracts: 1, expires: 2022-10-21}]
steps:
  - {action: round, cash: 50000, shares: 100, minutes: 30}
  - {action: enrol, account: ada}
  - {action: limits, cash: true, net: 4000}
  - {action: fees, maker: 0.001, taker: 0.002}
  - {id: a, trader: ada, side: buy, quantity: 500, price: 9.90, duration: gtd, expires: 2022-10-14}
  - {id: b, member: B, side: sell, quantity: 300, price: 9.90}
  - {action: correct, trade: 1, quantity: 200}
  - {action: news, headline: Good results, symbol: XYZ, move_percent: 5, second: 10}
  - {action: tender, symbol: XYZ, side: buy, quantity: 1000, price: 9.80, seconds: 30}
  - {action: dividend, amount: 0.25}
  - {action: next_day, date: 2022-09-30}
  - {action: schedule, speed: 600, automatic: true, pre_open: "09:00", open: "09:01", close: "09:02"}
  - {action: wait, at: 20000}
