"""What follows from trades: positions, cash and profit."""
