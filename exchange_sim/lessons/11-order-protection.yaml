title: Order protection
group: Large orders and other markets
summary: What happens when another market has the better price.
takeaway: A directed-action order leaves the duty to find the best price with the broker. Protect Cancel and Protect Reprice hand it to the venue.
rules: alpha
compare: [alpha, tsx]
steps:
  - {id: E1, member: E, side: buy, quantity: 500, price: 9.98}
  - {id: A1, member: A, side: sell, quantity: 300, price: 10.01}
  - {id: B1, member: B, side: sell, quantity: 900, price: 10.03}
  - {action: away, bid: 9.97, ask: 10.02}
  - id: C1
    member: C
    side: buy
    quantity: 800
    price: 10.03
    protection: reprice
    note: Another, protected market offers 10.02. Paying 10.03 here would trade through it. An order that asks for protection stops before it would do so.
    question:
      text: How many shares does this protected order buy here?
      ask: shares
      choices: [0, 300, 800]
      explain: It takes what is as good as the other market. The rest is booked one tick short of it, so that the two do not lock.
  - id: D1
    member: D
    side: buy
    quantity: 400
    price: 10.03
    note: This order asks for no protection. Its broker says that it has seen to the other markets itself. The venue then looks only at its own book.
    question:
      text: At what price does it trade?
      ask: price
      choices: [10.02, 10.03, none]
