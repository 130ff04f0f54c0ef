"""Which entry of a course's roster a person from a learning system is."""

from collections import Counter
from collections.abc import Sequence

from exchange_sim.files.identities import EMAIL, STUDENT_ID, UNKNOWN, Directory, Identifier, Identity

from ..models import Student
from .models import CourseLink, Learner


def identifiers_of(learner: Learner) -> list[Identifier]:
    given = [Identifier(STUDENT_ID, learner.sourced_id), Identifier(EMAIL, learner.email)]
    return [one for one in given if one.text]


def identity_of(learner: Learner) -> Identity:
    return Identity(learner.name, identifiers_of(learner))


class Matcher:
    """The roster as it is now. People can often change their own name and email, so those only make a suggestion."""

    def __init__(self, link: CourseLink) -> None:
        self.trusts_emails = link.platform.trusts_emails
        self.taken = set(link.learners().values_list("student", flat=True))
        self.students = list(link.course.students.order_by("name", "id"))
        self.directory: Directory[Student] = Directory()
        for student in self.students:
            self.directory.add(student, student.identity)

    def free(self) -> list[Student]:
        return [student for student in self.students if student.pk not in self.taken and not student.removed]

    def suggestions(self, learner: Learner) -> list[Student]:
        identity = identity_of(learner)
        if shared := self.directory.sharing(identity, across_kinds=True):
            return [match.entry for match in shared]
        return [
            match.entry
            for match in self.directory.namesakes(Identity(learner.name, []))
            if match.entry.pk not in self.taken
        ]

    def sort(self, learners: Sequence[Learner]) -> tuple[dict[Learner, Student], list[Learner]]:
        """Those who are certainly on the roster, with their entries, and those who are certainly not."""
        found = {learner: student for learner in learners if (student := self._certain(learner))}
        claims = Counter(found.values())
        matched = {learner: student for learner, student in found.items() if claims[student] == 1}
        self.taken.update(student.pk for student in matched.values())
        kinds_on_roster = {_kinds(student.identity) for student in self.free()}
        # An entry that has no kind of id in common with a person could be them under another name.
        return matched, [
            learner
            for learner in learners
            if not self.suggestions(learner) and all(kinds & _kinds(identity_of(learner)) for kinds in kinds_on_roster)
        ]

    def _certain(self, learner: Learner) -> Student | None:
        identity = identity_of(learner)
        matches = self.directory.sharing(identity)
        if len(matches) != 1 or matches[0].entry.pk in self.taken:
            return None
        entry = matches[0].identity
        vouched_for = Identity("", [Identifier(STUDENT_ID, learner.sourced_id)] if learner.sourced_id else [])
        same_id = not entry.texts(STUDENT_ID, UNKNOWN, EMAIL).isdisjoint(vouched_for.texts(STUDENT_ID, EMAIL))
        same_email = self.trusts_emails and not identity.differs_in(entry, STUDENT_ID)
        return matches[0].entry if same_id or same_email else None


def _kinds(identity: Identity) -> frozenset[str]:
    return frozenset(kind for kind, _text in identity.identifiers)
