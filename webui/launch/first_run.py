"""Bringing the database up to date, and what a new one starts with."""

import logging
import secrets

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from ..history import space
from ..markets.demo import create_demo
from ..models import Market

log = logging.getLogger(__name__)

ADMIN = "admin"


def prepare_database() -> str | None:
    """Returns the admin's generated password if this is the first run."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0)
    try:
        space.allow_shrinking()
    except OperationalError as error:
        log.warning("The database file cannot shrink until it has been rewritten, which failed: %s", error)
    with transaction.atomic():
        if User.objects.filter(is_superuser=True).exists():
            return None
        password = secrets.token_urlsafe(12)
        admin, _ = User.objects.update_or_create(username=ADMIN, defaults={"is_superuser": True, "is_staff": True})
        admin.set_password(password)
        admin.save()
        # Last, because a journal's commit limits how long the transaction may idle, and hashing a password is slow.
        if not Market.objects.exists():
            create_demo()
    return password
