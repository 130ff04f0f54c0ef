"""What a class adds to an exchange: its bots, and the hidden value that some of them know."""
