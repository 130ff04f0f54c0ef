"""The routes of lessons, the sandbox, explanations, rewind and polls."""
