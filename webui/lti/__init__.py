"""LTI 1.3: launches from a learning system, links to assignments, its roster, and grades sent back to it."""
