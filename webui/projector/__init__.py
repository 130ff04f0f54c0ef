"""A live market on the projector: lessons' books, a held order, the class's vote on it, and its fills."""
