"""The REST API of Rotman Interactive Trader (RIT), so that scripts written for it run here unchanged."""
