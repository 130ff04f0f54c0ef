"""A course: its instructors, its roster, its markets, and its export and erasure."""
