"""Talking to the worker: commands, replies and WebSockets."""
