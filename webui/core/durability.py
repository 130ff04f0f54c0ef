"""An acknowledged order must survive a power cut."""

from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper


def flush_to_the_disk(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore this setting."""
    if connection.vendor == "sqlite":
        connection.connection.execute("PRAGMA fullfsync=ON")
