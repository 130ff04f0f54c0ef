"""The public Python API: a client for a running exchange, and the engine as a library. Both give the same records."""
