title: ATX intents
group: Large orders and other markets
summary: An unseen pool ahead of the book, with a pecking order of its own.
takeaway: ATX ran from 2007 to 2009. It matched inside the quote, by member, then by block size, and only then by time.
rules: tsx-2007
compare: [tsx-2007, tsx]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 10.00}
  - {id: F1, member: F, side: sell, quantity: 800, price: 10.02}
  - {action: intent, id: A1, member: A, side: sell, quantity: 500}
  - {action: intent, id: B1, member: B, side: sell, quantity: 6000}
  - {action: intent, id: C1, member: C, side: sell, quantity: 300}
  - id: C2
    member: C
    side: buy
    quantity: 1000
    price: 10.02
    atx: true
    note: An intent is an unseen wish to trade, with no price. Three wait under the ladder, oldest first. A block is 5,000 shares. An order sent to ATX meets intents before the book, starting with its own member's, and then blocks.
    question:
      text: Who sells first?
      choices: [F1, A1, B1, C1]
      explain: The same member comes first, then blocks. The oldest intent gets nothing, and the buyer saves half a cent.
  - id: D1
    member: D
    side: buy
    quantity: 500
    price: 10.02
    note: Only an order that is sent to ATX can meet an intent.
    question:
      text: This order is not sent to ATX. Who sells to it?
      choices: [F1, A1, B1]
