title: Self-trades
group: Safeguards
summary: Four ways to keep a firm from trading with itself.
takeaway: A trade with yourself changes no ownership, but looks like real volume. The incoming order's instruction decides how it is avoided, or kept off the tape.
rules: alpha
compare: [alpha, price-time]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.98}
  - {id: B1, member: B, side: sell, quantity: 900, price: 10.00}
  - {id: A1, member: A, side: sell, quantity: 600, price: 10.00, self_trade_key: desk, self_trade: cancel_oldest}
  - id: A2
    member: A
    side: buy
    quantity: 400
    price: 10.00
    self_trade_key: desk
    self_trade: cancel_newest
    note: All of A's orders here carry the same self-trade key, and all ask for prevention. Broker priority sends A's buy straight to A's own offer. Its instruction is to cancel the newer order in full when the two meet.
    question:
      text: How many shares does it buy?
      ask: shares
      choices: [0, 400]
      explain: It is cancelled on meeting A1, and never reaches B's older offer.
  - id: A3
    member: A
    side: buy
    quantity: 200
    price: 10.00
    self_trade_key: desk
    self_trade: decrement
    note: This instruction takes the smaller order's size off both orders, with no trade.
    question:
      text: How much of the offer A1 is left afterwards?
      ask: open
      order: A1
      choices: [0, 400, 600]
  - {id: A4, member: A, side: buy, quantity: 100, price: 10.00, self_trade_key: desk, self_trade: manage, note: A managed self-trade does happen. Watch the volume stay at zero.}
  - id: A5
    member: A
    side: buy
    quantity: 400
    price: 10.00
    self_trade_key: desk
    self_trade: cancel_oldest
    note: This instruction cancels the older of A's two orders, and the newer one carries on.
    question:
      text: Who sells to this order?
      choices: [B1, A1, none]
