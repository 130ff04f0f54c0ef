title: Dark orders
group: Large orders and other markets
summary: To trade unseen with a small order, you must beat the quote.
takeaway: UMIR 6.6 protects those who display their prices. A dark order waits behind the shares displayed on its own market. For a small order, it must also beat those displayed elsewhere.
rules: tsx
compare: [tsx, alpha]
steps:
  - {action: away, bid: 10.00, ask: 10.01}
  - {id: A1, member: A, side: sell, quantity: 9000, price: 10.01, dark: true}
  - {id: B1, member: B, side: sell, quantity: 1500, price: 10.01}
  - {id: C1, member: C, side: sell, quantity: 300, dark: true, peg: mid}
  - id: D1
    member: D
    side: buy
    quantity: 300
    price: 10.01
    note: Two dark sells wait under the ladder. A1 has a limit of 10.01, and C1 follows the middle of the quote. The quote is 10.00 to 10.01, and a dark order that beats it trades first, at its own price.
    question:
      text: What does this buyer pay?
      ask: price
      choices: [10.00, 10.005, 10.01]
      explain: In a one-cent spread, half a cent counts as an improvement.
  - id: D2
    member: D
    side: buy
    quantity: 2000
    price: 10.01
    duration: ioc
    note: Only 1,500 shares are displayed here at 10.01, and another market offers at that price too. The dark order A1 has 9,000 at 10.01, and is older. A small order, like this one, may meet a dark order only at a better price than the other market's.
    question:
      text: How many shares does this buyer get?
      ask: shares
      choices: [0, 1500, 2000]
      explain: The order is small, and A1 is no better than the other market's offer.
  - {id: B2, member: B, side: sell, quantity: 1500, price: 10.01}
  - id: D3
    member: D
    side: buy
    quantity: 6000
    price: 10.01
    note: B offers 1,500 again. An order of more than 50 board lots and $30,000 counts as large. It may meet a dark order at the quote, once the displayed shares have traded.
    question:
      text: How many shares does the dark order, A1, sell?
      ask: shares
      order: A1
      choices: [0, 4500, 6000]
