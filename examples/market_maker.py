"""Quotes XYZ on both sides, leaning against its position. Usage: market_maker.py [URL [SECONDS]]"""

import sys
import time

from exchange_sim import Client

url = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:8000"
me = Client.join(url, "DEMO", "Market maker")
try:
    for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 60):
        me.cancel_all()
        book, position = me.book("XYZ"), me.position("XYZ")
        middle = (book.bid + book.ask) / 2 if book.bid and book.ask else book.last or book.previous_close
        centre = (round(middle / book.tick) - round(position / 200)) * book.tick
        bid, ask = me.buy(100, centre - book.tick), me.sell(100, centre + book.tick)
        print(f"{bid.price} / {ask.price}, holding {position}")
        time.sleep(1)
finally:
    me.cancel_all()
