"""Python's collector stops the process while it walks every object, and a class notices each such pause."""

import gc

# Counts of new objects, then of young collections, then of middle ones. Python's own third figure is 10.
THRESHOLDS = (2_000, 10, 100)


def collect_seldom() -> None:
    """Call it once all is loaded. That stays for good, so it is never walked again."""
    gc.freeze()
    gc.set_threshold(*THRESHOLDS)
