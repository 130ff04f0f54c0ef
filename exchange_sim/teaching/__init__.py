"""Turning the engine's facts into words."""
