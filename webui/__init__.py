"""The Django project: pages, sockets, API, admin, and the journal's storage."""
