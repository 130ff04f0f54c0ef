"""Reads and writes users' files: scenarios, order lists, class lists, lists of symbols and LOBSTER message files."""
