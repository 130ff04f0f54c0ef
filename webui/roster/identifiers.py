"""An instructor's change to a person's student ID or email."""

import unicodedata
from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.files.identities import EMAIL, STUDENT_ID, SYSTEM_ID, UNKNOWN, Identifier, Identity
from exchange_sim.files.rosters import LONGEST, LONGEST_EMAIL

from ..core.problems import ProblemError
from ..models import Trader
from ..models.people import Person


def replace_identifiers(person: Person, others: Iterable[Person], student_id: str | None, email: str | None) -> None:
    """What is None stays as it is. None of the `others` may have the same."""
    if student_id is not None:
        _replace(person, others, Identifier(STUDENT_ID, student_id.strip()), person.student_id, LONGEST)
    if email is not None:
        _replace(person, others, Identifier(EMAIL, email.strip()), person.email, LONGEST_EMAIL)


def _replace(person: Person, others: Iterable[Person], new: Identifier, old: str, longest: int) -> None:
    if new.text == old:
        return
    if len(new.text) > longest or any(unicodedata.category(character) in ("Cc", "Cs") for character in new.text):
        raise ProblemError(
            "bad_request",
            ngettext(
                "This is at most %d character of ordinary text.",
                "This is at most %d characters of ordinary text.",
                longest,
            )
            % longest,
            new.kind,
        )
    for other in others if new.text else ():
        shown = [Identifier(STUDENT_ID, other.student_id), Identifier(EMAIL, other.email)]
        if new.comparable() in Identity(other.name, [*shown, *other.known_as]).identifiers:
            why = _("%(name)s has %(id)s already.")
            if isinstance(other, Trader):
                why = _("%(name)s has %(id)s already. If they are the same student, merge the two seats.")
            raise ProblemError("taken", why % {"name": other.name, "id": new.text}, new.kind, status=409)
    kinds = (EMAIL,) if new.kind == EMAIL else (STUDENT_ID, UNKNOWN, SYSTEM_ID)
    kept = [one for one in person.known_as if not (one.kind in kinds and one.text == old)]
    person.identify([new, *kept] if new.text else kept)
