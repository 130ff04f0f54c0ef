"""The home page, signing in, and taking a seat in a market."""
