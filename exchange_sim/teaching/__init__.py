"""Explanations, previews, comparisons and questions, made from the engine's events."""
