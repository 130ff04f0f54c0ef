"""What follows from trades: positions, settlement, corporate actions, options and futures."""
