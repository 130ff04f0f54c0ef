"""The way from a person to the worker, and back."""
