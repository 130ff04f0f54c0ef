import errno
import os
import signal
import socket
import sys
import time
from contextlib import ExitStack
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connection

from ...core import folders
from ...core.network import lan_address
from ...launch import open_files
from ...launch.data_lock import sole_use_of_data_folder
from ...launch.embedded_redis import embedded_redis
from ...launch.supervisor import Child, Supervisor

SLOW_START_SECONDS = 20


class Command(BaseCommand):
    help = "Starts the whole exchange: Redis, the worker and the web server. Ctrl-C stops it."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on; 0 takes a free one")
        parser.add_argument("--lan", action="store_true", help="let other machines connect, not only this one")
        parser.add_argument("--data-dir", help="the folder for the database and the secret key")

    def handle(self, *args: Any, port: int, lan: bool, **options: Any) -> None:
        with ExitStack() as stack:
            listener = stack.enter_context(_listen(port, lan=lan))
            stack.enter_context(sole_use_of_data_folder())
            call_command("setup", stdout=self.stdout)
            connection.close()
            if warning := open_files.warning(open_files.raise_limit()):
                self.stderr.write(warning)

            environment = dict(os.environ)
            if lan:
                environment.setdefault("ALLOWED_HOSTS", "*")
                environment["EXCHANGE_SIM_LAN"] = "1"
            children = []
            if not settings.REDIS_URL:
                command, environment["REDIS_URL"] = stack.enter_context(embedded_redis())
                children.append(Child("Redis server", command))
            ourselves = (
                [sys.executable, str(folders.ROOT / "manage.py")]
                if folders.IS_CHECKOUT
                else [sys.executable, "-P", "-m", "webui"]
            )
            children.append(Child("worker", [*ourselves, "worker"]))
            children.append(
                Child("web server", [*ourselves, "web", "--fd", str(listener.fileno())], (listener.fileno(),))
            )
            supervisor = Supervisor(children, environment, self.stderr.write)
            stack.callback(supervisor.stop)
            self._supervise(supervisor, listener.getsockname()[1], lan=lan)

    def _supervise(self, supervisor: Supervisor, port: int, *, lan: bool) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: supervisor.stopping.set())
        announced, slow_at = False, time.monotonic() + SLOW_START_SECONDS
        while not supervisor.stopping.is_set():
            supervisor.tend()
            if not announced and (announced := _is_healthy(port)):
                self._say(f"Exchange Sim is running at http://127.0.0.1:{port}/ (Ctrl-C stops it)")
                if lan:
                    self._say(f"Students on this network can use http://{lan_address()}:{port}/")
            elif not announced and time.monotonic() > slow_at:
                slow_at = float("inf")
                self.stderr.write(f"Still starting. http://127.0.0.1:{port}/healthz says which part is missing.")
            time.sleep(0.1)

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


def _listen(port: int, *, lan: bool) -> socket.socket:
    """Bound here and handed down, so that the port stays ours while the web server restarts."""
    try:
        listener = socket.create_server(("0.0.0.0" if lan else "127.0.0.1", port), backlog=1_024)
    except OverflowError:
        raise CommandError("A port is a number from 0 to 65535.") from None
    except OSError as error:
        cause = "is already in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error.strerror})"
        raise CommandError(f"Port {port} {cause}. Choose another with --port.") from None
    listener.setblocking(False)
    return listener


def _is_healthy(port: int) -> bool:
    asking = HTTPConnection("127.0.0.1", port, timeout=1)
    host = next((host.lstrip(".") for host in settings.ALLOWED_HOSTS if host != "*"), "127.0.0.1")
    try:
        asking.request("GET", "/healthz", headers={"Host": host})
        return asking.getresponse().status == HTTPStatus.OK
    except (OSError, HTTPException):
        return False
    finally:
        asking.close()
