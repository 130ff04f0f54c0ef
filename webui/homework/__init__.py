"""Assignments, attempts at them, and the markets that students trade alone."""
