"""The process that runs live markets: Redis in, engine, journal, Redis out."""
