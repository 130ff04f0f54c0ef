"""Copies of the database, which is all that there is to back up."""

import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from django.core.management import CommandError
from django.db import connection


def back_up(file: Path) -> None:
    """A consistent copy, taken while the exchange runs. It holds personal codes, so only its owner can read it."""
    try:
        file.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise CommandError(f"Cannot make {file}: {error.strerror}") from None
    try:
        if connection.vendor == "postgresql":
            _postgres("pg_dump", "--format=custom", f"--file={file}")
        else:
            _copy_sqlite(Path(connection.settings_dict["NAME"]), file)
    except CommandError:
        file.unlink()
        raise


def restore(file: Path) -> None:
    """Only into an empty database, so that a restore can never destroy anything."""
    if connection.introspection.table_names():
        raise CommandError("The database is not empty. Restore into a new data folder, or a new database.")
    connection.close()
    if connection.vendor == "postgresql":
        _postgres("pg_restore", "--no-owner", "--single-transaction", "--", str(file))
    else:
        _copy_sqlite(file, Path(connection.settings_dict["NAME"]))


def _copy_sqlite(source: Path, target: Path) -> None:
    try:
        with closing(sqlite3.connect(f"{source.resolve().as_uri()}?mode=ro", uri=True)) as original:
            original.execute("SELECT 1 FROM exchange_market")
            if (verdict := original.execute("PRAGMA quick_check").fetchone()[0]) != "ok":
                raise sqlite3.DatabaseError(verdict)
            with closing(sqlite3.connect(target)) as copy:
                original.backup(copy)
                copy.execute("PRAGMA journal_mode=DELETE")
    except sqlite3.Error as error:
        raise CommandError(f"Cannot copy the Exchange Sim database {source}: {error}") from None


def _postgres(program: str, *arguments: str) -> None:
    """The password goes by the environment, where other users cannot list it."""
    database = connection.settings_dict
    names = {"PGHOST": "HOST", "PGPORT": "PORT", "PGUSER": "USER", "PGPASSWORD": "PASSWORD"}
    environment = os.environ | {variable: str(database[key]) for variable, key in names.items() if database[key]}
    try:
        status = subprocess.call([program, f"--dbname={database['NAME']}", *arguments], env=environment)
    except FileNotFoundError:
        raise CommandError(f"{program} is not installed. It comes with PostgreSQL's client programs.") from None
    if status:
        raise CommandError(f"{program} failed.")
