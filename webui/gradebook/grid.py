"""The instructor's table of every student's marks. It has thousands of cells, so they are not drawn by a template."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from .grades import Grade, Gradebook
from .items import Item, Status
from .models import Category
from .wording import STATUSES, out_of_100


class Row(NamedTuple):
    grade: Grade
    averages: list[str]
    cells: SafeString


def is_to_come(book: Gradebook, item: Item) -> bool:
    """Homework that has not opened, and in which nobody has been given a mark or excused."""
    return not item.shown_to_students and all(
        one.marks[item.key].status is Status.PENDING for one in book.grades.values()
    )


def rows_of(book: Gradebook, categories: Sequence[Category], items: Sequence[Item]) -> list[Row]:
    """A cell's link is relative to the gradebook's own address."""
    content, rows = cache(_content), []
    for pk, grade in book.grades.items():
        cells = (
            f'<td><a href="students/{pk}/{mark.item.key}/"'
            f"{content(mark.fraction, mark.status, mark.counts, bool(mark.item.open_alerts(grade.student)))}</a></td>"
            for mark in (grade.marks[item.key] for item in items)
        )
        averages = [out_of_100(part.average) for part in grade.parts if part.category in categories]
        # A key is made of a word and digits, and the rest has been escaped.
        rows.append(Row(grade, averages, mark_safe("".join(cells))))
    return rows


def _content(fraction: Fraction | None, status: Status, counts: bool, has_alert: bool) -> str:
    """The end of a link's opening tag, and its text."""
    is_unused = fraction is not None and not counts
    text = STATUSES[status] if status is Status.EXCUSED else out_of_100(fraction)
    signs = ("*" if status is Status.OVERRIDDEN else "") + (" ⚠" if has_alert else "")
    notes = (STATUSES[status], _("Does not count") if is_unused else "", _("Open alert") if has_alert else "")
    style = "struck" if is_unused else "down" if status is Status.MISSED else ""
    title = ", ".join(str(note) for note in notes if note)
    return format_html(' class="{}" title="{}">{}{}', style, title, text, signs) if title else format_html(">{}", text)
