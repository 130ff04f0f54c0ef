"""The matching engine: commands in, events out. Start reading at `matching_engine.py`, then `continuous.py`."""
