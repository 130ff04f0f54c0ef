"""Questions that no lesson holds: one that the instructor types, or one about the market's book."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Raw, Struct

from exchange_sim.engine.commands import NewOrder
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.snapshot import restore, take_snapshot
from exchange_sim.engine.vocabulary import RefusalError, Side
from exchange_sim.teaching import book_questions, held_orders
from exchange_sim.teaching.book_questions import ABOUT_AN_ORDER, BookAsk, BookQuestion
from exchange_sim.teaching.questions import MOST_CHOICES, UnanswerableError
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.views.plain import encoded

from ...access.seats import Seat, require_running
from ...core.problems import ProblemError
from ...history.state import as_it_stands
from ...routing.routes import Router, SeatedRequest
from ..poll_wording import NULL, PollQuestion, Wording
from .polls import CurrentPoll, announce, open_poll
from .why import COST

LONGEST_QUESTION = 500
LONGEST_CHOICE = 200

router = Router("teaching")


class TypedQuestion(Struct):
    """`right` counts from 0. With none, the question asks for an opinion. `symbol` names a book to show with it."""

    text: str
    choices: list[str]
    right: int | None = None
    symbol: str | None = None


class AskingAboutBook(Struct):
    """`allocation` and `last_price` are about a market order, which the last four fields describe."""

    ask: BookAsk
    symbol: str | None = None
    venue: str | None = None
    side: Side = "buy"
    quantity: int | None = None
    member: str | None = None


@router.route("POST", "/poll/typed", role="instructor", body=TypedQuestion, cost=COST)
def ask_typed_question(request: SeatedRequest, body: TypedQuestion) -> CurrentPoll:
    """For instructors: puts a question of their own to the class."""
    seat = request.auth
    require_running(seat)
    _check(body)
    book = _copy_of_book(seat, body.symbol, None) if body.symbol else None

    def worded() -> Wording:
        act = Raw(encoded(book_questions.public_book(*book[:2]))) if book else NULL
        return Wording(PollQuestion(body.text, body.choices, "", list(seat.members), act, True, unplanned=True), [])

    open_poll(seat, worded, right=body.right)
    return announce(seat)


@router.route("POST", "/poll/book", role="instructor", body=AskingAboutBook, cost=COST)
def ask_about_book(request: SeatedRequest, body: AskingAboutBook) -> CurrentPoll:
    """For instructors: asks the class about the displayed orders as they stand. No order is sent."""
    seat = request.auth
    require_running(seat)
    engine, symbol, venue = _copy_of_book(seat, body.symbol, body.venue)
    order = _supposed_order(seat, body, engine, symbol, venue) if body.ask in ABOUT_AN_ORDER else None

    def asked() -> BookQuestion:
        if order:
            return book_questions.about_an_order(engine, order, body.ask)
        return book_questions.about_the_quote(engine, symbol, body.ask)

    def worded() -> Wording:
        one, note = asked(), _("Count only the orders that this book shows.")
        question = PollQuestion(one.text, one.choices, note, list(seat.members), Raw(encoded(one.act)), True)
        question.unplanned, question.incoming_member = True, order.member if order else None
        return Wording(question, [one.explanation])

    try:
        question = asked()
    except UnanswerableError as error:
        raise ProblemError("bad_request", str(error), error.field, status=409) from None
    open_poll(seat, worded, right=question.right, rule=question.rule)
    return announce(seat)


def _check(typed: TypedQuestion) -> None:
    if not typed.text:
        raise ProblemError("bad_request", _("Type the question."), "text")
    if not (2 <= len(typed.choices) <= MOST_CHOICES and all(typed.choices)):
        why = ngettext("Give from 2 to %d choice.", "Give from 2 to %d choices.", MOST_CHOICES) % MOST_CHOICES
        raise ProblemError("bad_request", why, "choices")
    if len(set(typed.choices)) < len(typed.choices):
        raise ProblemError("bad_request", _("Two of the choices are the same."), "choices")
    for field, texts, longest in (("text", [typed.text], LONGEST_QUESTION), ("choices", typed.choices, LONGEST_CHOICE)):
        if max(map(len, texts)) > longest:
            why = ngettext("Use at most %d character.", "Use at most %d characters.", longest) % longest
            raise ProblemError("bad_request", why, field)
    if typed.right is not None and not 0 <= typed.right < len(typed.choices):
        raise ProblemError("bad_request", _("That is not one of the choices."), "right")


def _copy_of_book(seat: Seat, symbol: str | None, venue: str | None) -> tuple[MatchingEngine, str, str]:
    """A copy of the engine, so that every language is told of one moment, with the book's symbol and venue."""
    with as_it_stands(seat.round_id) as live:
        try:
            book = live.engine.book(symbol, venue)
        except RefusalError as refusal:
            raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422) from None
        return restore(take_snapshot(live.engine)), book.symbol.symbol, book.venue


def _supposed_order(seat: Seat, body: AskingAboutBook, engine: MatchingEngine, symbol: str, venue: str) -> NewOrder:
    if body.quantity is None:
        raise ProblemError("bad_request", _("Enter a quantity."), "quantity")
    if (member := body.member or next(iter(seat.members), None)) not in seat.members:
        raise ProblemError("unknown_member", _("This market has no member '%s'.") % str(member)[:20], "member")
    # It is nobody's, so that it follows no trader's instructions on self-trades.
    order = NewOrder(
        id="question/order", symbol=symbol, venue=venue, side=body.side, quantity=body.quantity, member=member
    )
    if refusal := held_orders.refusal_of(engine, order):
        raise ProblemError(refusal.reason.value, why_refused(refusal), refusal.field, status=422)
    return order
