"""The routes that a trader uses."""
