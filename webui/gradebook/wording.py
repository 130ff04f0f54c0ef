"""Marks and rules of marking, in words."""

from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from exchange_sim.files.grade_files import rounded
from exchange_sim.language import money, number

from .items import Status
from .models import CaseMarking, CaseRule

STATUSES = {
    Status.EARNED: "",
    Status.MISSED: pgettext_lazy("a mark", "Missed"),
    Status.PENDING: gettext_lazy("Not counted yet"),
    Status.JOINED_LATER: gettext_lazy("Joined later"),
    Status.EXCUSED: pgettext_lazy("a mark", "Excused"),
    Status.OVERRIDDEN: gettext_lazy("Set by the instructor"),
}


def out_of_100(fraction: Fraction | None) -> str:
    return "—" if fraction is None else number(rounded(fraction).normalize())


def percent(fraction: Fraction | None) -> str:
    return "—" if fraction is None else _("%s%%") % out_of_100(fraction)


def dollars(amount: Fraction | int) -> str:
    """Rounded down, so that a score just under a threshold is never shown as equal to it."""
    return money(int(amount // 100 * 100))


def rule_in_words(rule: CaseRule) -> str:
    if rule.marking == CaseMarking.RANK:
        words = _("First place earns 100%% and last place %s, in even steps. Equal scores share the better place.")
        words %= percent(Fraction(rule.last_place_percent, 100))
    elif rule.marking == CaseMarking.THRESHOLD:
        words = _("Trading to an adjusted profit of %s or more earns full marks, and anything less earns none.")
        words %= dollars(rule.threshold)
    else:
        words = _("Sending an order or taking a tender earns full marks.")
    return f"{words} {_('Everyone who came gets the result of their team.')}" if rule.by_team else words
