from argparse import ArgumentParser, Namespace

from django.urls import reverse

from ...core import redis_client
from ...jobs import chores
from ...jobs.pool import pool
from ...launch import open_files
from ..errors import CommandLineError, print_error


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 by default")
    parser.add_argument("--port", type=int, default=8000, help="the port to listen on; 8000 by default")
    parser.add_argument("--fd", type=int, help="a listening socket to take over, in place of host and port")


def run(options: Namespace) -> None:
    redis_client.blocking()
    # `start` passes its socket in `--fd`, and has already given this warning.
    if (warning := open_files.warning(open_files.raise_limit())) and options.fd is None:
        print_error(warning, options)
    from ...launch.server import serve  # isort: skip
    from ...asgi import application

    # Loads the pages and the API now, and not during the first request.
    reverse("home")
    address = f"tcp:port={options.port}:interface={options.host}:backlog=1024"
    chores.start()
    listened = serve(application, address if options.fd is None else f"fd:fileno={options.fd}")
    pool.stop()
    if not listened:
        raise CommandLineError(f"Cannot listen on {options.host}:{options.port}.")
