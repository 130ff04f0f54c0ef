"""Lessons, the sandbox, comparisons, explanations, rewind and polls."""
