"""RIT's order ids are integers. Each trader's count from 1, so that no gap tells of another's hidden order."""

import threading
from bisect import bisect_left
from functools import lru_cache

from ..access.seats import Seat
from ..trading.api.orders import own_orders


class Numbering:
    def __init__(self) -> None:
        self._rows: list[int] = []
        self._lock = threading.Lock()

    def number_of(self, seat: Seat, row: int) -> int:
        if not self._rows or row > self._rows[-1]:
            self._catch_up(seat)
        return bisect_left(self._rows, row) + 1

    def row_of(self, seat: Seat, number: int) -> int | None:
        if number > len(self._rows):
            self._catch_up(seat)
        return self._rows[number - 1] if 0 < number <= len(self._rows) else None

    def _catch_up(self, seat: Seat) -> None:
        """A round's orders are only ever added to, and by one worker at a time."""
        with self._lock:
            later = own_orders(seat).filter(id__gt=self._rows[-1] if self._rows else 0)
            self._rows += [row.id for row in later]


@lru_cache(maxsize=1_024)
def _numbering(round_id: int, account: str) -> Numbering:
    return Numbering()


def number_of(seat: Seat, row: int) -> int:
    return _numbering(seat.round_id, seat.account).number_of(seat, row)


def row_of(seat: Seat, number: int) -> int | None:
    return _numbering(seat.round_id, seat.account).row_of(seat, number)
