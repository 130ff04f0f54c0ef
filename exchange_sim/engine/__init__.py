"""The matching engine: commands in, events out. Start reading at `market.py`, then `continuous.py`."""
