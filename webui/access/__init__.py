"""Who is asking, and how often they may: seats, keys, sessions, throttling and rate limits."""
