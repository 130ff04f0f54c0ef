title: Parity on the NYSE
group: Other markets
summary: One floor broker counts for as much as the whole book.
takeaway: Under parity it matters less when you came than which participant you belong to.
rules: {base: nyse, top_order: false}
compare: [{base: nyse, top_order: false}, nyse]
steps:
  - {id: A1, member: A, side: buy, quantity: 300, price: 9.99}
  - {id: B1, member: B, side: buy, quantity: 300, price: 9.99}
  - {id: C1, member: C, side: buy, quantity: 300, price: 9.99}
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.99, participant: floor}
  - id: D1
    member: D
    side: sell
    quantity: 500
    price: 9.99
    note: A1, B1 and C1 are in the public book, which is one participant. E1 is a floor broker's, which is another. The two are dealt 100 shares in turn, and the book is first.
    question:
      text: E1 came last. How many of the 500 does it get?
      ask: shares
      order: E1
      choices: [0, 100, 200, 300]
      explain: The book gets the first, third and fifth hundred, all for its oldest order. The floor broker gets the other two.
  - id: D2
    member: D
    side: sell
    quantity: 100
    price: 9.99
    note: The line stays as it is from one incoming order to the next.
    question:
      text: Whose turn is it?
      choices: [B1, C1, E1]
      explain: The book had the last turn, so it went to the back of the line.
