"""A market's students: class lists, personal codes, and changes to seats."""
