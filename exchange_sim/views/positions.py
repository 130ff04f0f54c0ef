"""A trader's own cash, profit and positions."""

from collections.abc import Mapping

from msgspec import Struct

from ..classroom.classroom import Classroom
from ..clearing import positions
from ..engine.prices import Price


class Position(Struct):
    """`cost` is what the open shares cost. They are valued at `mark`, which no single student can set."""

    symbol: str
    shares: int
    cost: Price
    mark: Price
    realised: Price
    unrealised: Price


class Positions(Struct):
    """`cash` and `profit` are after fees, and before `fines`."""

    cash: Price
    fees: Price
    fines: Price
    profit: Price
    positions: list[Position]


class Account(Struct):
    """What changes only when the account itself does. `cash` is after fees."""

    cash: int
    fees: int
    fines: int
    held: dict[str, positions.Position]

    def valued_at(self, marks: Mapping[str, int]) -> Positions:
        lines = [
            Position(name, held.shares, held.cost, marks[name], held.realised, held.unrealised(marks[name]))
            for name, held in self.held.items()
        ]
        profit = sum(line.realised + line.unrealised for line in lines) - self.fees
        return Positions(self.cash, self.fees, self.fines, profit, lines)


def account_view(classroom: Classroom, account: str) -> Account:
    fees, held = classroom.arrangements.fees.paid.get(account, 0), classroom.exchange.ledger.accounts.get(account, {})
    return Account(classroom.cash(account), fees, classroom.fines(account), held)


def positions_of(classroom: Classroom, account: str) -> Positions:
    return account_view(classroom, account).valued_at(classroom.exchange.marks())
