title: Crosses and interference
group: Large orders and other markets
summary: A broker may match its own clients, but not past its own booked orders.
takeaway: A cross must print at or inside the quote. On TSX it goes past other members' orders at that price, but yields to its own member's.
rules: tsx
compare: [tsx, alpha]
steps:
  - {id: A1, member: A, side: buy, quantity: 800, price: 10.00}
  - {id: C1, member: C, side: buy, quantity: 300, price: 10.00}
  - {id: B1, member: B, side: sell, quantity: 600, price: 10.03}
  - action: cross
    id: C2
    member: C
    quantity: 2000
    price: 10.00
    note: Member C has found both a buyer and a seller for 2,000 shares, at the bid. Two bids already wait at that price. On TSX, a cross must first fill its own member's orders at its price.
    question:
      text: Who trades first with the cross's seller?
      choices: [A1, C1, C2]
      labels: ["A1, the oldest bid", "C1, the member's own bid", "The cross's own buyer"]
      explain: C may not leave its earlier client behind. A1 is older still, and gets nothing.
  - action: cross
    id: C3
    member: C
    quantity: 2000
    price: 10.05
    note: A cross is refused unless its price is at or between the best bid and the best ask.
    question:
      text: How many shares does this cross trade?
      ask: shares
      choices: [0, 600, 1400, 2000]
      explain: Its buyer would pay 10.05 while 10.03 is on offer.
