"""A course's gradebook: see `docs/grades.md`."""
