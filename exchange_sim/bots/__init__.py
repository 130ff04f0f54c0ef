"""Simulated traders. They see what a student sees, and send the same commands."""
