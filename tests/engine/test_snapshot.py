from exchange_sim.engine.book import Book
from exchange_sim.engine.queues import RankedQueue
from exchange_sim.engine.snapshot import restore, take_snapshot


def test_a_snapshot_opens_in_a_version_that_has_one_more_queue(tsx, monkeypatch):
    odd, stop = tsx.buy(50, "9.90"), tsx.sell(100, stop="9.00")
    snapshot, queues = take_snapshot(tsx.market), Book.ranked_queues
    monkeypatch.setattr(Book, "ranked_queues", lambda book: {"closing buy": RankedQueue(), **queues(book)})

    book = restore(snapshot).book()

    assert [[order.id for order in queue] for queue in (book.odd_lots[1], book.stops[-1])] == [[odd.id], [stop.id]]
