"""Exchange Sim: a stock exchange for the classroom that follows Canadian rulebooks."""
