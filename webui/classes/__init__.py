"""Running a class: its markets, its roster and its results."""
