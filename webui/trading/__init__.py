"""The trading screen, and the routes of books, orders and accounts."""
