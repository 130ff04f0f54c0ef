from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.urls import reverse

from ...core import redis_client
from ...launch import open_files


class Command(BaseCommand):
    help = "Runs one web server (daphne). Needs REDIS_URL."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--fd", type=int, help="a listening socket to take over, in place of host and port")

    def handle(self, *args: Any, host: str, port: int, fd: int | None, **options: Any) -> None:
        redis_client.blocking()
        # `start` hands its socket down, and has given the warning already.
        if (warning := open_files.warning(open_files.raise_limit())) and fd is None:
            self.stderr.write(warning)
        from ...launch.server import serve  # isort: skip
        from ...asgi import application

        # Loads the pages and the API now, and not during the first request.
        reverse("home")
        if not serve(
            application, f"tcp:port={port}:interface={host}:backlog=1024" if fd is None else f"fd:fileno={fd}"
        ):
            raise CommandError(f"Cannot listen on {host}:{port}.")
