"""A poll's words. They are stored in every language, so that each student reads their own."""

from collections.abc import Callable
from typing import Annotated

import msgspec
from django.conf import settings
from django.utils import translation
from msgspec import Raw, Struct, field

from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.holdings import ContractSheet, Stake
from exchange_sim.teaching.suspects import TapeLine
from exchange_sim.views.plain import encoded, json_of

from .models import Poll

NULL = Raw(b"null")


class PollQuestion(Struct):
    """What every student is shown. It is stored with the poll, as it is sent. A `live` one is about the market's book.

    In a lesson that is about them, `contracts` and `stake` are as they stand before the step.
    A question that the instructor typed may have no `act`.
    """

    text: str
    choices: list[str]
    note: str
    members: list[str]
    act: Annotated[Raw, json_of(Act | None)]
    live: bool = False
    contracts: Annotated[Raw, json_of(ContractSheet | None)] = field(default_factory=lambda: NULL)
    stake: Annotated[Raw, json_of(Stake | None)] = field(default_factory=lambda: NULL)
    tape: Annotated[Raw, json_of(list[TapeLine] | None)] = field(default_factory=lambda: NULL)
    incoming_member: str | None = None
    unplanned: bool = False


class Wording(Struct):
    question: PollQuestion
    explanation: list[str]


def write(poll: Poll, worded: Callable[[], Wording]) -> None:
    """Calls `worded` in each language. The caller saves the poll."""
    wordings = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            wordings[language] = msgspec.json.decode(encoded(worded()))
    own = wordings[_language()]
    poll.wordings, poll.question, poll.explanation = wordings, own["question"], own["explanation"]


def read(poll: Poll) -> Wording:
    """In the reader's language or, if the poll was stored without it, in the instructor's."""
    stored = poll.wordings.get(_language()) or {"question": poll.question, "explanation": poll.explanation}
    return msgspec.json.decode(msgspec.json.encode(stored), type=Wording)


def _language() -> str:
    return translation.get_supported_language_variant(translation.get_language() or settings.LANGUAGE_CODE)
