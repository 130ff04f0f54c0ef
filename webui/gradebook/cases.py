"""A round that the class traded, marked by participation, rank or threshold."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from ..models import Student
from .items import Item, Sources, Status, round_title
from .models import CaseMarking, CaseRule, Category, RoundRecord


class Score(NamedTuple):
    """An adjusted profit in ten-thousandths of a dollar: a student's own, or their team's average."""

    amount: Fraction | int
    traded: bool
    team: str


class CaseItem(Item):
    category = Category.CASES
    rule: CaseRule
    template = "gradebook/evidence/case.html"

    def __init__(self, sources: Sources, record: RoundRecord) -> None:
        played, student_of = record.round, sources.student_of_seat
        super().__init__(sources, f"round-{played.pk}", round_title(played), record.held or played.started)
        self.record = record
        self.rule = self.setting if self.setting.marking else sources.grading
        seats = [(student_of[seat], Score(*score)) for seat, *score in record.scores if seat in student_of]
        # Seats that were merged after their round was deleted still have a score each. The one that traded counts.
        self.own = dict(sorted(seats, key=lambda seat: seat[1].traded))
        self.scores = _team_scores(self.own) if self.rule.by_team else self.own
        # Only those who traded are ranked, since doing nothing would beat every loss.
        ranked = {one.team if self.rule.by_team else pk: one.amount for pk, one in self.scores.items() if one.traded}
        self._amounts = sorted(ranked.values())
        self._alerts = Counter(student_of.get(seat) for seats in record.alerts for seat in seats)

    def earned(self, student: Student) -> Fraction | Status:
        if not self.record.over:
            return Status.PENDING
        if (score := self.scores.get(student.pk)) is None:
            return self.missed(student)
        if not score.traded:
            return Fraction(0)
        if self.rule.marking == CaseMarking.THRESHOLD:
            return Fraction(score.amount >= self.rule.threshold)
        if self.rule.marking == CaseMarking.RANK and len(self._amounts) > 1:
            last = Fraction(self.rule.last_place_percent, 100)
            return 1 - (1 - last) * Fraction(self._place(score) - 1, len(self._amounts) - 1)
        return Fraction(1)

    def _place(self, score: Score) -> int:
        """Equal scores share the better place, as on the leaderboard."""
        return 1 + len(self._amounts) - bisect_right(self._amounts, score.amount)

    def open_alerts(self, student: Student) -> int:
        return self._alerts[student.pk]

    @property
    def address(self) -> str:
        played = self.record.round
        return "" if played.deleted else f"{reverse('results', args=[played.market.code])}?round={played.number}"

    def evidence(self, student: Student) -> dict[str, object]:
        score = self.scores.get(student.pk)
        place = self._place(score) if score and score.traded else None
        own = self.own.get(student.pk)
        return {"own": own, "score": score, "place": place, "places": len(self._amounts), **self._parts(student)}

    def _parts(self, student: Student) -> dict[str, object]:
        """What was added to the profit or taken off it, if anything was."""
        theirs = [one for one in self.record.scores if self.sources.student_of_seat.get(one[0]) == student.pk]
        seat = max(reversed(theirs), key=lambda one: one[2])[0] if theirs else None
        profit, fines, dropped, luck, adjustment = self.record.parts.get(str(seat), [0] * 5)
        changes = {
            _("Fines"): -fines,
            _("Gains dropped"): -dropped,
            _("Luck of the role, evened out"): -luck,
            _("The instructor's adjustments"): adjustment,
        }
        return {"profit": profit, "luck": luck, "changes": [one for one in changes.items() if one[1]]}


def case_items(sources: Sources) -> Iterator[Item]:
    """A round in which no student of the course traded, such as a rehearsal, is no item."""
    items = (CaseItem(sources, record) for record in sources.records)
    return (item for item in items if any(score.traded for score in item.own.values()))


def _team_scores(own: dict[int, Score]) -> dict[int, Score]:
    """Everyone who came gets their team's average, even if a teammate did the typing."""
    teams = defaultdict(list)
    for score in own.values():
        teams[score.team].append(score)
    averages = {
        team: Score(Fraction(sum(one.amount for one in scores), len(scores)), any(one.traded for one in scores), team)
        for team, scores in teams.items()
    }
    return {student: averages[score.team] for student, score in own.items()}
