"""What a trader's message waits for before it takes effect: the speed bump, and then a Long Life lock or a batch."""

from . import batches
from .book import Book
from .commands import Delayable, NewOrder
from .events import Delayed
from .vocabulary import Delay

# A change to a Long Life order always waits this long, and longer in the order's first second (TMX guide).
LONG_LIFE_DELAY_MS = 5


def has_speed_bump(book: Book, terms: NewOrder | None) -> bool:
    """Alpha 5.9.1: post-only orders, and their amendments and cancels, do not wait.

    A venue that has just given up its delay still lets nothing overtake the messages on their way.
    """
    shared = book.shared
    delays = book.rules.delay_ms[1] > 0 or shared.speed_bump.latest.get(book.venue, 0) > shared.now
    return delays and not (terms and terms.post_only)


def hold_in_speed_bump(message: Delayable, book: Book) -> None:
    shared = book.shared
    _hold(message, book, shared.speed_bump.release_time(book.venue, shared.now, book.rules.delay_ms), "speed_bump")


def waits_for_batch(book: Book) -> bool:
    return book.rules.batch_ms > 0 and book.phase.matches


def hold_after_speed_bump(message: Delayable, book: Book) -> bool:
    """False if the message need wait no longer."""
    order = None if isinstance(message, NewOrder) else book.shared.orders.get(message.id)
    if waits_for_batch(book):
        _hold(message, book, batches.next_batch(book), "batch")
    elif order and order.locked_until and book.rules.long_life:
        _hold(message, book, max(book.shared.now, order.locked_until) + LONG_LIFE_DELAY_MS, "long_life")
    else:
        return False
    return True


def _hold(message: Delayable, book: Book, until: int, delay: Delay) -> None:
    book.shared.speed_bump.add(message, book.symbol.symbol, book.venue, until, delay)
    book.shared.events.append(Delayed(message, book.symbol.symbol, book.venue, until, delay))
