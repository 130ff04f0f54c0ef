"""`./run bench NAME`. Each module here has a `run()` that returns its figures."""
