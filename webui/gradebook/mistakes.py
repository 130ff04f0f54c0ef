"""Which rules a class gets wrong in its homework and its polls, and which mistakes it makes."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Count
from django.utils.translation import gettext as _

from exchange_sim.exercises import TOPICS, mistake_name
from exchange_sim.files.lessons import shipped_lessons
from exchange_sim.language import translate

from ..homework.content import lesson_of, lesson_titles
from ..homework.marks import close_overdue
from ..homework.models import Answer
from ..models import Course
from ..teaching.lessons import readable_uploads, wording
from ..teaching.poll_results import course_polls


class Mistake(NamedTuple):
    """`question` is empty for an exercise, since each student had their own."""

    words: str
    question: str
    times: int
    students: list[str]


@dataclass
class Topic:
    """`key` is an exercise's topic, a lesson's slug or a rule. `lesson` is the slug of the lesson that teaches it."""

    key: str
    title: str
    lesson: str
    answers: int = 0
    # By question and mistake, the id of the student who made it, once for each time.
    made: defaultdict[tuple[str, str], list[int]] = field(default_factory=lambda: defaultdict(list))
    mistakes: list[Mistake] = field(default_factory=list)

    @property
    def wrong(self) -> int:
        return sum(map(len, self.made.values()))

    @property
    def rate(self) -> Fraction:
        return Fraction(self.wrong, self.answers)

    @property
    def has_exercises(self) -> bool:
        return self.key in TOPICS


class _Tally:
    def __init__(self, course: Course) -> None:
        self.course, self.names = course, dict(course.roster().values_list("pk", "name"))
        self.topics: dict[str, Topic] = {}
        self._taught_by = {topic.lesson: key for key, topic in reversed(TOPICS.items())}

    def topic(self, key: str, title: str = "") -> Topic:
        """A lesson that teaches an exercise's topic is counted with it."""
        key = key if key in TOPICS else self._taught_by.get(key, key)
        if key not in self.topics:
            known = TOPICS.get(key)
            self.topics[key] = Topic(key, translate(known.title), known.lesson) if known else Topic(key, title, key)
        return self.topics[key]

    def add_homework(self) -> None:
        """Every attempt that is in counts. A question that was left blank shows no mistake, and does not."""
        assignments = self.course.assignments.filter(case="").in_bulk()
        for assignment in assignments.values():
            close_overdue(assignment)
        answers = Answer.objects.filter(
            attempt__assignment__course=self.course,
            attempt__student__removed=False,
            attempt__finished__isnull=False,
            given__isnull=False,
        ).order_by()
        exercises, lessons = answers.filter(topic__in=TOPICS), answers.exclude(lesson="")
        for key, count in exercises.values_list("topic").annotate(Count("pk")):
            self.topic(key).answers += count
        named = cache(mistake_name)
        for key, mistake, student in exercises.filter(right=False).values_list("topic", "mistake", "attempt__student"):
            self.topic(key).made["", named(mistake)].append(student)
        by_question: defaultdict[tuple[int, str, int], list[tuple[Any, bool, int]]] = defaultdict(list)
        for row in lessons.values_list("attempt__assignment", "lesson", "step", "given", "right", "attempt__student"):
            by_question[row[:3]].append(row[3:])
        for (number, slug, step), given in by_question.items():
            scenario = lesson_of(assignments[number], slug).scenario
            topic, worded = self.topic(slug, lesson_titles(assignments[number])[slug]), wording(scenario)
            topic.answers += len(given)
            question = scenario.steps[step].question
            assert question is not None
            for choice, _right, student in (one for one in given if not one[1]):
                topic.made[worded(question.text), _chose(worded(question.choices[choice]))].append(student)

    def add_polls(self) -> None:
        for poll in (one for one in course_polls(self.course) if one.right is not None):
            for student in poll.answers.keys() & self.names.keys():
                if (answer := poll.answer_of(student)) is not None:
                    topic = self.topic(poll.topic, poll.topic_name or _("Other questions"))
                    topic.answers += 1
                    if not poll.is_right(student):
                        topic.made[poll.text, _chose(answer)].append(student)


def class_mistakes(course: Course, reader: User | None = None) -> list[Topic]:
    """The topics that were answered, with the worst first, and each one's mistakes with the commonest first."""
    tally = _Tally(course)
    tally.add_homework()
    tally.add_polls()
    for topic in tally.topics.values():
        if topic.lesson not in shipped_lessons() and not readable_uploads(topic.lesson, reader).exists():
            topic.lesson = ""
        for (question, words), students in sorted(topic.made.items(), key=lambda one: -len(one[1])):
            names = sorted(tally.names[student] for student in set(students))
            topic.mistakes.append(Mistake(words, question, len(students), names))
    return sorted(tally.topics.values(), key=lambda topic: (-topic.rate, topic.title))


def _chose(choice: str) -> str:
    return _("Chose “%s”") % choice
