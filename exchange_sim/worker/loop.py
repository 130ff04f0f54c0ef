"""The worker's loop. Each market has one worker at a time, by a lease in Redis; more workers share the markets."""

import logging
import math
import os
import socket
import threading
import time
import uuid
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

import msgspec
from redis import Redis, RedisError
from redis.exceptions import LockError
from redis.lock import Lock

from .journal import Journal, JournalError
from .live_market import UnrecoverableError
from .messages import (
    ALIVE_SECONDS,
    EVERYONE,
    IDLE_SECONDS,
    LEAVING,
    PATIENCE_SECONDS,
    TOTALS,
    WANTED,
    WORKERS,
    Reply,
    Request,
    Trouble,
    feed_channel,
    lease_key,
    requests_key,
)
from .runner import MarketRunner, Message

log = logging.getLogger(__name__)

LEASE_SECONDS = 5
SHARING_SECONDS = 0.2
RENEW_SECONDS = 1
RETRY_SECONDS = 0.5
MOST_REQUESTS = 200

_decode_request = msgspec.json.Decoder(Request).decode


@dataclass
class LeasedMarket:
    """A market that this worker holds. If it has no runner, it is paused and `problem` says why."""

    lease: Lock
    runner: MarketRunner | None = None
    problem: str = ""
    read_up_to: str = "0-0"


class Worker:
    def __init__(self, redis: Redis, journal: Journal) -> None:
        self.redis = redis
        self.journal = journal
        # A health check finds this machine's workers by their names, and a lease says who holds it.
        self.name = f"{socket.gethostname()}:{os.getpid()}:{uuid.uuid4().hex}"
        self.markets: dict[int, LeasedMarket] = {}
        self._shared_at = self._renewed_at = self._retired_at = 0.0
        self._redis_seconds = 0
        self._totals: Counter[str] = Counter()

    def run(self, stop: threading.Event) -> None:
        while not stop.is_set():
            try:
                self.step()
            except (RedisError, JournalError) as error:
                log.warning("Waiting for Redis or the database: %s", error)
                # Anything unpublished is safe in the journal. Reloading the markets makes clients fetch their state
                # again.
                for round_id in list(self.markets):
                    self._drop(round_id)
                stop.wait(RETRY_SECONDS)
        for round_id in list(self.markets):
            self._save_and_release(round_id)
        with suppress(RedisError):
            self.redis.zrem(WORKERS, self.name)

    def step(self) -> None:
        if time.monotonic() >= self._shared_at + SHARING_SECONDS:
            self._shared_at = time.monotonic()
            self._share_markets()
        waiting = self._read()
        for round_id, market in list(self.markets.items()):
            # After a long turn, or if this process was suspended, another worker may have taken the market.
            self._renew_if_due()
            if round_id not in self.markets:
                continue
            requests = waiting.get(round_id)
            if requests is not None or (market.runner and market.runner.seconds_until_due() <= 0):
                self._serve(round_id, market, requests or [])

    def _read(self) -> dict[int, list[Request]]:
        runners = (market.runner for market in self.markets.values() if market.runner)
        wait = min([SHARING_SECONDS, *(runner.seconds_until_due() for runner in runners)])
        if not self.markets:
            time.sleep(wait)
            return {}
        streams: Any = {requests_key(round_id): market.read_up_to for round_id, market in self.markets.items()}
        block = math.ceil(wait * 1_000) if wait > 0 else None
        found = cast("list[Any]", self.redis.xread(streams, count=MOST_REQUESTS, block=block))
        if not found:
            return {}
        # Stream ids are times by Redis's clock, so that clock says which requests are too old.
        oldest = (self._redis_seconds - PATIENCE_SECONDS) * 1_000
        waiting: dict[int, list[Request]] = {}
        for key, items in found:
            round_id = int(key.rpartition(b":")[2])
            self.markets[round_id].read_up_to = items[-1][0].decode()
            fresh = (fields for item_id, fields in items if int(item_id.partition(b"-")[0]) >= oldest)
            waiting[round_id] = [request for fields in fresh if (request := _readable(fields))]
        return waiting

    def _serve(self, round_id: int, market: LeasedMarket, requests: list[Request]) -> None:
        messages: list[Message] = []
        try:
            if market.runner:
                began, sequence = time.perf_counter(), market.runner.live.sequence
                messages = market.runner.turn(requests)
                self._totals["commands"] += market.runner.live.sequence - sequence
                self._totals["busy_microseconds"] += int((time.perf_counter() - began) * 1e6)
        except UnrecoverableError as error:
            self._pause(round_id, market, error)
        except Exception as error:
            # The requests stay in Redis, and are tried again once the market is reloaded from the journal.
            expected = isinstance(error, JournalError)
            log.error("Round %s could not finish its turn: %s", round_id, error, exc_info=not expected)
            self._drop(round_id)
            return
        if market.problem:
            trouble = Trouble(market.problem)
            messages = [
                (one.reply_to, msgspec.json.encode(Reply(one.ref, trouble))) for one in requests if one.reply_to
            ]
        with self.redis.pipeline(transaction=False) as pipe:
            for channel, message in messages:
                pipe.publish(channel, message)
            if requests:
                milliseconds, _, count = market.read_up_to.partition("-")
                pipe.xtrim(requests_key(round_id), minid=f"{milliseconds}-{int(count) + 1}", approximate=False)
            pipe.execute()

    def _share_markets(self) -> None:
        """Records that this worker is alive, and claims or releases markets until it has its share of them."""
        now = time.time()
        with self.redis.pipeline(transaction=False) as pipe:
            for name, amount in self._totals.items():
                pipe.hincrby(TOTALS, name, amount)
            self._totals.clear()
            pipe.zadd(WORKERS, {self.name: now})
            pipe.zremrangebyscore(WORKERS, 0, now - ALIVE_SECONDS)
            pipe.zremrangebyscore(WANTED, 0, now - IDLE_SECONDS)
            pipe.time()
            pipe.zcard(WORKERS)
            pipe.zrange(WANTED, 0, -1)
            *_, (self._redis_seconds, _), workers, asked_for = pipe.execute()
        wanted = {int(round_id) for round_id in asked_for}
        if time.monotonic() >= self._retired_at + RENEW_SECONDS:
            self._retired_at = time.monotonic()
            wanted -= self._retire(wanted)
        share = math.ceil(len(wanted) / max(workers, 1))
        kept = [round_id for round_id in self.markets if round_id in wanted][:share]
        for round_id in self.markets.keys() - set(kept):
            self._save_and_release(round_id)
        for round_id in sorted(wanted - self.markets.keys()):
            if len(self.markets) < share:
                self._renew_if_due()
                self._claim(round_id)

    def _renew_if_due(self) -> None:
        if time.monotonic() < self._renewed_at + RENEW_SECONDS:
            return
        self._renewed_at = time.monotonic()
        for round_id, market in list(self.markets.items()):
            try:
                market.lease.reacquire()
            except LockError:
                log.warning("The lease on round %s was lost", round_id)
                del self.markets[round_id]

    def _retire(self, wanted: set[int]) -> set[int]:
        """Tells the viewers of finished rounds to switch to their market's current round."""
        finished = self.journal.finished(wanted) if wanted else set()
        for round_id in finished:
            self.redis.zrem(WANTED, round_id)
            self.redis.publish(feed_channel(round_id, LEAVING), EVERYONE)
        return finished

    def _claim(self, round_id: int) -> None:
        lease = self.redis.lock(lease_key(round_id), timeout=LEASE_SECONDS, blocking=False, thread_local=False)
        if not lease.acquire(token=self.name):
            return
        market = self.markets[round_id] = LeasedMarket(lease)
        if self.journal.finished([round_id]):
            self._drop(round_id)
            return
        try:
            market.runner = MarketRunner(self.journal, round_id)
            self.journal.note_problem(round_id, "")
        except UnrecoverableError as error:
            self._pause(round_id, market, error)

    def _pause(self, round_id: int, market: LeasedMarket, error: UnrecoverableError) -> None:
        log.error("Round %s is paused: %s", round_id, error, exc_info=error.__cause__)
        market.runner, market.problem = None, str(error)
        self.journal.note_problem(round_id, market.problem)

    def _save_and_release(self, round_id: int) -> None:
        if runner := self.markets[round_id].runner:
            try:
                runner.put_away()
            except JournalError as error:
                log.warning("Round %s stopped without a fresh snapshot: %s", round_id, error)
        self._drop(round_id)

    def _drop(self, round_id: int) -> None:
        with suppress(RedisError):
            self.markets.pop(round_id).lease.release()


def _readable(fields: dict[bytes, bytes]) -> Request | None:
    try:
        return _decode_request(fields.get(b"request", b""))
    except msgspec.DecodeError as error:
        log.warning("Dropped a request that cannot be read: %s", error)
        return None
