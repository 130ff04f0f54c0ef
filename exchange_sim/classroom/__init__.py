"""What a class adds to an exchange: rounds, limits, fees, news, tenders, bots' settings and hidden values."""
