import errno
import os
import signal
import socket
import sys
import time
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from functools import partial

from django.conf import settings
from django.db import connection

from ...core import folders
from ...core.network import lan_address
from ...launch import open_files
from ...launch.data_lock import sole_use_of_data_folder
from ...launch.embedded_redis import embedded_redis
from ...launch.health import web_is_healthy
from ...launch.supervisor import Child, Supervisor
from ..errors import CommandLineError, print_error
from . import setup

SLOW_START_SECONDS = 20
# More would only wait for the one worker.
MOST_WEB_PROCESSES_UNASKED = 4
THIS_MACHINE, EVERY_ADDRESS = "127.0.0.1", "0.0.0.0"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="the port to listen on; 0 takes a free one")
    parser.add_argument("--lan", action="store_true", help="let other machines connect, not only this one")
    parser.add_argument(
        "--host",
        choices=(THIS_MACHINE, EVERY_ADDRESS),
        default=THIS_MACHINE,
        help="the address to listen on; for a container, which cannot tell students its address as --lan does",
    )
    parser.add_argument(
        "--web-processes",
        type=int,
        choices=range(1, 33),
        default=usual_web_processes(_cores()),
        metavar="N",
        help="how many web servers share the port; by default one for every two cores, up to four",
    )


def usual_web_processes(cores: int) -> int:
    """Half of the cores are left to the worker, Redis and heavy work."""
    return min(max(cores // 2, 1), MOST_WEB_PROCESSES_UNASKED)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run(options: Namespace) -> None:
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(EVERY_ADDRESS if options.lan else options.host, options.port))
        stack.enter_context(sole_use_of_data_folder())
        setup.run(options)
        connection.close()
        if warning := open_files.warning(open_files.raise_limit()):
            print_error(warning, options)

        environment = dict(os.environ)
        if options.lan:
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
        web = [*ourselves, "web", "--fd", str(listener.fileno())]
        children += [Child("web server", web, (listener.fileno(),)) for _ in range(options.web_processes)]
        supervisor = Supervisor(children, environment, partial(print_error, options=options))
        stack.callback(supervisor.stop)
        _supervise(supervisor, listener.getsockname()[1], options)


def _supervise(supervisor: Supervisor, port: int, options: Namespace) -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: supervisor.stopping.set())
    announced, slow_at = False, time.monotonic() + SLOW_START_SECONDS
    while not supervisor.stopping.is_set():
        supervisor.tend()
        if not announced and (announced := web_is_healthy(port, settings.ALLOWED_HOSTS, 1)):
            print(f"Exchange Sim is running at http://127.0.0.1:{port}/ (Ctrl-C stops it)", flush=True)
            if options.lan:
                print(f"Students on this network can use http://{lan_address()}:{port}/", flush=True)
        elif not announced and time.monotonic() > slow_at:
            slow_at = float("inf")
            print_error(f"Still starting. http://127.0.0.1:{port}/healthz says which part is missing.", options)
        time.sleep(0.1)


def _listen(host: str, port: int) -> socket.socket:
    """The socket is opened here and passed to each web server, so the port stays open while one restarts."""
    try:
        listener = socket.create_server((host, port), backlog=1_024)
    except OverflowError:
        raise CommandLineError("A port is a number from 0 to 65535.") from None
    except OSError as error:
        cause = "is already in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error.strerror})"
        raise CommandLineError(f"Port {port} {cause}. Choose another with --port.") from None
    listener.setblocking(False)
    return listener
