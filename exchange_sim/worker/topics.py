"""The parts of a market that programs poll. A web process follows those that it is asked for."""

from typing import Any, ClassVar, Generic, TypeVar

from msgspec import Struct

from ..classroom.classroom import Classroom
from ..views.books import SymbolView, symbol_view
from ..views.bulletins import Bulletin, bulletin_for
from ..views.depth import Depth, Quotes, depth_of, quotes_of
from ..views.positions import Account, account_view
from ..views.round_status import RoundTerms, round_terms

V = TypeVar("V")


class Topic(Struct, Generic[V], frozen=True, array_like=True, tag=True):
    """Names a view. `shape` is the view's type."""

    shape: ClassVar[Any]

    def view(self, classroom: Classroom) -> V:
        raise NotImplementedError


class TermsOfRound(Topic[RoundTerms], frozen=True):
    shape = RoundTerms

    def view(self, classroom: Classroom) -> RoundTerms:
        return round_terms(classroom)


class QuotesOf(Topic[Quotes], frozen=True):
    symbol: str
    shape = Quotes

    def view(self, classroom: Classroom) -> Quotes:
        return quotes_of(classroom.exchange, self.symbol)


class BooksOf(Topic[SymbolView], frozen=True):
    symbol: str
    shape = SymbolView

    def view(self, classroom: Classroom) -> SymbolView:
        return symbol_view(classroom.exchange, self.symbol)


class DepthOf(Topic[Depth], frozen=True):
    symbol: str
    venue: str
    most: int
    shape = Depth

    def view(self, classroom: Classroom) -> Depth:
        return depth_of(classroom.engine.book(self.symbol, self.venue), self.most)


class AccountOf(Topic[Account], frozen=True):
    """While this is followed, the account's orders are published too, as they change."""

    account: str
    shape = Account

    def view(self, classroom: Classroom) -> Account:
        return account_view(classroom, self.account)


class BulletinOf(Topic[Bulletin], frozen=True):
    """It may still list a tender that has expired since."""

    account: str
    member: str | None
    shape = Bulletin

    def view(self, classroom: Classroom) -> Bulletin:
        return bulletin_for(classroom, self.account, self.member)


AboutSymbol = QuotesOf | BooksOf | DepthOf
AnyTopic = TermsOfRound | QuotesOf | BooksOf | DepthOf | AccountOf | BulletinOf
