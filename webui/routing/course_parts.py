"""What a feature adds to a course: a tab, a section of a page, files in the export, and its part in a copy or erasure.

A feature registers these in a module that its URLs import.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

from django.dispatch import Signal
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import get_resolver, reverse
from django_stubs_ext import StrOrPromise

from ..models import Course, Student

T = TypeVar("T")
Context = Mapping[str, object] | None
Exporter = Callable[[Course], Iterable[tuple[str, bytes]]]

# Sent with `original`, `course` and `user` when a course is copied, in the transaction. A copy has no students.
copied = Signal()
# Sent with `course`, `students` (a list) and `whole` before they are deleted, for what a cascading key does not reach.
# Unless the whole course goes, `clean` takes the student's name and ids out of a text, or out of a value of JSON.
erasing = Signal()
# Sent with `market` and `past_counts`, once a market has been moved into a course.
moved_in = Signal()


class Tab(NamedTuple):
    label: StrOrPromise
    address: str
    current: bool


class Sections(Generic[T]):
    """The sections of one page, in rising `order`."""

    def __init__(self) -> None:
        self._added: list[tuple[int, str, Callable[[T], Context]]] = []

    def add(self, template: str, *, order: int) -> Callable[[Callable[[T], Context]], Callable[[T], Context]]:
        """Decorates a function that gives the template's context, or None to leave the section out."""

        def register(context_of: Callable[[T], Context]) -> Callable[[T], Context]:
            self._added.append((order, template, context_of))
            return context_of

        return register

    def render(self, request: HttpRequest, subject: T) -> list[str]:
        return [
            render_to_string(template, dict(context), request)
            for _order, template, context_of in sorted(self._added, key=lambda added: added[:2])
            if (context := context_of(subject)) is not None
        ]


# What is live has the order 10, what is due 20, and marks 30.
student_sections: Sections[Student] = Sections()
# The instructor's first tab. Its markets have the order 10.
overview_sections: Sections[Course] = Sections()
# Another way for students to come in. It takes the place of the overview's card about class lists and codes.
way_in_sections: Sections[Course] = Sections()
# What else to know before an erasure.
erase_course_sections: Sections[Course] = Sections()
erase_student_sections: Sections[Student] = Sections()

_tabs: list[tuple[int, str, StrOrPromise]] = []
_exporters: list[Exporter] = []


def add_tab(label: StrOrPromise, url_name: str, *, order: int) -> None:
    """The URL takes the course's id alone. Overview has the order 0, Students 10, and Settings 90."""
    _tabs.append((order, url_name, label))


def tabs_of(course: Course, path: str) -> list[Tab]:
    """The current tab is the one with the longest address that `path` starts with."""
    labels = {reverse(name, args=[course.pk]): label for _order, name, label in sorted(_tabs, key=lambda tab: tab[:2])}
    current = max(filter(path.startswith, labels), key=len, default=None)
    return [Tab(label, address, address == current) for address, label in labels.items()]


def exporter(files_of: Exporter) -> Exporter:
    """Decorates a function that gives files for the course's zip, each as its path and its content."""
    _exporters.append(files_of)
    return files_of


def exported_files(course: Course) -> Iterator[tuple[str, bytes]]:
    load_features()
    for files_of in _exporters:
        yield from files_of(course)


def load_features() -> None:
    """A process that has served no page has not imported the URLs yet."""
    get_resolver().url_patterns  # noqa: B018
