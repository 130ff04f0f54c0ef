"""The engine's speed beside other matching engines, on the same seeded operations."""

import statistics
from collections import deque
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec

from .contenders import Contender, ExchangeSim, LightMatchingEngine, Liquibook
from .order_flow import Operation, order_flow
from .ratios import median_ratio, time_in_turns

OPERATIONS = 100_000
# A book that starts afresh this often stays as small as a class's.
CLASS_OPERATIONS = 2_000
SEED = 1
ROUNDS = 7
TURN = 5_000
RULES = ("price-time", "tsx")
PEER = "lightmatchingengine"

Contenders = dict[str, Callable[[], Contender]]


def run() -> dict[str, object]:
    peers: Contenders = {PEER: LightMatchingEngine}
    if find_spec("liquibook"):
        peers["liquibook"] = Liquibook
    deep = _compare(peers, [order_flow(OPERATIONS, SEED)])
    short_flows = [order_flow(CLASS_OPERATIONS, SEED + number) for number in range(OPERATIONS // CLASS_OPERATIONS)]
    return deep | {"peer": PEER, "class_size": _compare(peers, short_flows)}


def _compare(peers: Contenders, flows: list[list[Operation]]) -> dict[str, object]:
    trades = sum(count_identical_trades(peers, operations) for operations in flows)
    contenders: Contenders = {rules: partial(ExchangeSim, rules) for rules in RULES}
    contenders |= peers
    rounds = [[_race(contenders, operations) for operations in flows] for _ in range(ROUNDS)]
    seconds = {name: [sum(race[name] for race in races) for races in rounds] for name in contenders}
    over_peer = {name: median_ratio(seconds[PEER], seconds[name]) for name in contenders}
    return {
        "ratios": {rules: over_peer[rules] for rules in RULES},
        "liquibook": over_peer.get("liquibook", "not installed: pip install liquibook"),
        "operations": OPERATIONS,
        "orders_left": _orders_left(flows[0]),
        "identical_trades": trades,
        "operations_per_second": {name: round(OPERATIONS / statistics.median(seconds[name])) for name in contenders},
    }


def _orders_left(operations: list[Operation]) -> int:
    _send(ours := ExchangeSim("price-time"), operations)
    return len(ours.engine.orders)


def count_identical_trades(peers: Contenders, operations: list[Operation]) -> int:
    """A race means nothing unless all do the same work."""
    ours = list(ExchangeSim("price-time").fills(operations))
    for name, peer in peers.items():
        if list(peer().fills(operations)) != ours:
            raise RuntimeError(f"Under price-time, our trades differ from those of {name}")
    return len(ours)


def _race(contenders: Contenders, operations: list[Operation]) -> dict[str, float]:
    """The CPU seconds that each takes for all the operations, from an empty book."""
    sides = {name: partial(_send, contender()) for name, contender in contenders.items()}
    turns = [operations[start : start + TURN] for start in range(0, len(operations), TURN)]
    return {name: sum(seconds) for name, seconds in time_in_turns(sides, turns).items()}


def _send(contender: Contender, operations: list[Operation]) -> None:
    deque(contender.send(operations), maxlen=0)
