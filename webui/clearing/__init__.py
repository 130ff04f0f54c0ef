"""The clearing house's pages and reports, and the adjustment calculator."""
