"""How each language writes a date, on every page."""
