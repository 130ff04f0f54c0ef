import gc
import signal
import threading
from typing import Any

from django.core.management import BaseCommand

from exchange_sim.worker.loop import Worker

from ...core import redis_client
from ...history.storage import DatabaseJournal


class Command(BaseCommand):
    help = "Runs one worker: the matching engine, the odd-lot dealer and the bots. Needs REDIS_URL."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        stop = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stop.set())
        gc.freeze()
        Worker(redis_client.blocking(), DatabaseJournal()).run(stop)
