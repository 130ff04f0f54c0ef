import signal
import threading
from argparse import Namespace

from exchange_sim.worker.loop import Worker

from ...core import garbage, redis_client
from ...history.storage import DatabaseJournal


def run(options: Namespace) -> None:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    garbage.collect_seldom()
    Worker(redis_client.blocking(), DatabaseJournal()).run(stop)
