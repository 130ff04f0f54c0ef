"""What people's own programs need beside the API: its reference, and the routes of Rotman Interactive Trader."""
