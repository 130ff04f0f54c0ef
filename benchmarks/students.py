"""Many sockets in one process, doing as little as they can so that the server gets the machine."""

import asyncio
import json
import random
import re
import time
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from websockets.asyncio.client import ClientConnection, connect

from exchange_sim.cases.library import DEMO
from exchange_sim.engine.prices import decimal_text

AT_ONCE = 25
FRAME = re.compile(rb'\{"type":"frame","epoch":"\w+","number":(\d+),"at":(\d+)')


@dataclass
class Sighting:
    """One frame: the market's time in it, and when the last client got it."""

    at: int
    data: bytes
    first: float
    last: float = 0


@dataclass
class Class:
    sockets: list[ClientConnection] = field(default_factory=list)
    overviews: list[dict[str, Any]] = field(default_factory=list)
    # For each client, the numbers of the frames that it got.
    numbers: list[list[int]] = field(default_factory=list)
    frames: dict[int, Sighting] = field(default_factory=dict)
    sent: dict[str, float] = field(default_factory=dict)
    answers: dict[str, tuple[float, dict[str, Any]]] = field(default_factory=dict)

    async def listen(self, socket: ClientConnection, numbers: list[int]) -> None:
        while True:
            data = await socket.recv(decode=False)
            now = time.perf_counter()
            if head := FRAME.match(data):
                numbers.append(number := int(head[1]))
                if number not in self.frames:
                    self.frames[number] = Sighting(int(head[2]), data, now)
                self.frames[number].last = now
            elif data.startswith(b'{"type":"answer"'):
                answer = json.loads(data)
                self.answers[answer["ref"]] = now, answer

    async def trade(self, per_second: float, seconds: float, seed: int) -> None:
        """Orders come at random and wait for no answer, so a slow server cannot slow its own load."""
        dice, start, due = random.Random(seed), time.perf_counter(), 0.0
        while (due := due + dice.expovariate(per_second)) < seconds:
            await asyncio.sleep(start + due - time.perf_counter())
            name = f"{seed}-{len(self.sent)}"
            self.sent[name] = time.perf_counter()
            await dice.choice(self.sockets).send(json.dumps({"ref": name, "id": name, **an_order(dice)}))
        await until(lambda: len(self.answers) == len(self.sent))

    def missed_frames(self) -> int:
        """Frames that some client never got, between its overview and its last frame."""
        missed = 0
        for overview, numbers in zip(self.overviews, self.numbers, strict=True):
            first = overview["frame"]["number"] + 1
            missed += len(set(range(first, max(numbers, default=0) + 1)) - set(numbers))
        return missed


def an_order(dice: random.Random) -> dict[str, object]:
    """A limit order within five ticks of the previous close, so that about half of them trade."""
    symbol = dice.choice(DEMO.symbols)
    price = symbol.previous_close + dice.randint(-5, 5) * symbol.tick_at(symbol.previous_close)
    terms = {"side": dice.choice(["buy", "sell"]), "quantity": dice.randint(1, 4) * symbol.lot}
    return {"symbol": symbol.symbol, "price": decimal_text(price), **terms}


async def until(condition: Callable[[], object], seconds: float = 15) -> None:
    deadline = time.perf_counter() + seconds
    while not condition() and time.perf_counter() < deadline:  # noqa: ASYNC110 - the listeners set no event
        await asyncio.sleep(0.05)


@asynccontextmanager
async def connected(port: int, tokens: Sequence[str], code: str = "DEMO") -> AsyncIterator[Class]:
    everyone, gate = Class(), asyncio.Semaphore(AT_ONCE)
    async with AsyncExitStack() as cleanup:

        async def come_in(token: str) -> None:
            async with gate:
                options: dict[str, Any] = {"proxy": None, "ping_interval": None, "max_size": None, "max_queue": None}
                headers = {"Authorization": f"Bearer {token}"}
                socket = await connect(f"ws://127.0.0.1:{port}/ws/{code}/", additional_headers=headers, **options)
                cleanup.callback(socket.transport.abort)
                while (message := json.loads(await socket.recv()))["type"] != "overview":
                    pass
            everyone.sockets.append(socket)
            everyone.overviews.append(message)
            everyone.numbers.append([])
            cleanup.callback(asyncio.create_task(everyone.listen(socket, everyone.numbers[-1])).cancel)

        await asyncio.wait_for(asyncio.gather(*map(come_in, tokens)), 300)
        yield everyone


def percentile(figures: Sequence[float], share: float) -> float:
    """In milliseconds, of figures in seconds."""
    return round(sorted(figures)[min(int(share * len(figures)), len(figures) - 1)] * 1_000, 1)


def delays_to_every_screen(everyone: Class) -> list[float]:
    """For each order, in order: until the last client had the first frame that was made after it."""
    frames = sorted(everyone.frames.values(), key=lambda frame: frame.at)
    delays, place = [], 0
    for name, (_, answer) in everyone.answers.items():
        at = answer["order"]["at"] if answer["ok"] else 0
        while place < len(frames) and (frames[place].at < at or frames[place].first < everyone.sent[name]):
            place += 1
        if place < len(frames):
            delays.append(frames[place].last - everyone.sent[name])
    return delays


def restored(view: dict[str, Any], before: dict[str, Any]) -> dict[str, Any]:
    """A symbol's view in a frame, with what the frame left out put back from the view before."""
    books, earlier = [], {book["venue"]: book for book in before["books"]}
    for book in view["books"]:
        sides = {}
        for side in ("bids", "asks"):
            queues = {row["price"]: row["slots"] for row in earlier.get(book["venue"], {}).get(side, ())}
            sides[side] = [row | {"slots": _queue(row["slots"], queues.get(row["price"], []))} for row in book[side]]
        books.append(book | sides)
    return view | {"books": books}


def _queue(sent: list[Any] | None, before: list[Any]) -> list[Any]:
    if sent is None:
        return before
    known = {slot["stamp"]: slot for slot in before}
    return [known[slot] if isinstance(slot, int) else slot for slot in sent]
