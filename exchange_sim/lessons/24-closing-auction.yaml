title: The closing auction
group: Other markets
summary: A hidden book, a published imbalance, and one price to end the day.
takeaway: The exchange hides the closing orders but publishes their imbalance, so that others come to take the other side.
rules: tsx-2024
compare: [tsx-2024, tsx]
steps:
  - {id: A1, member: A, side: buy, quantity: 1000, price: 9.99}
  - {id: B1, member: B, side: sell, quantity: 1000, price: 10.01}
  - {id: B2, member: B, side: sell, quantity: 3000, price: 10.08}
  - {id: C1, member: C, side: buy, quantity: 5000, duration: close}
  - {id: D1, member: D, side: sell, quantity: 2000, duration: close}
  - action: closing
    stage: imbalance
    note: C1 and D1 are market orders for the close. They wait unseen. Shortly before the close, the exchange publishes how many of their shares would find no partner among them.
    question:
      text: How large is the imbalance?
      ask: result
      path: books.0.imbalance.quantity
      choices: [2000, 3000, 5000]
      explain: 5,000 want to buy and 2,000 to sell. With the displayed offers, the close would be at 10.08. That is the near price.
  - {id: E1, member: E, side: sell, quantity: 2000, price: 10.03, duration: close}
  - action: close
    note: E saw the imbalance, and offered 2,000 for the close at 10.03. The closing orders and the displayed ones now trade together, at the one price that fills the most shares and leaves the fewest over.
    question:
      text: What is the closing price?
      ask: price
      choices: [10.01, 10.03, 10.08]
      explain: At 10.03, D1, B1 and E1 together supply all 5,000. The published imbalance saved the buyer five cents a share.
