"""Real order flow that an instructor uploads."""
