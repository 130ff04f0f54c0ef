"""A round's journal in the database. Only this package reads or writes its entries and snapshots."""
