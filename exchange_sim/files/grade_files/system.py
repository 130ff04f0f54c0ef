"""What the importer of each learning system needs of a column of grades."""

import re
from abc import ABC, abstractmethod
from decimal import Decimal
from typing import NamedTuple

from ...language import say
from ..errors import FieldError
from ..rosters import BLANKS
from .layout import Layout

USUAL_POINTS = Decimal(100)


class Column(NamedTuple):
    place: int
    points: Decimal
    new: bool


class System(ABC):
    """One file of one system. `advice` gathers what the instructor should know when they import it."""

    name: str
    no_grade = ""
    # Marks that the instructor gave in the system to excuse a student. A grade does not replace them.
    excused: tuple[str, ...] = ()
    takes_decimal_comma = True

    def __init__(self, layout: Layout) -> None:
        self.layout, self.document = layout, layout.document
        self.advice: list[str] = []

    @abstractmethod
    def column(self, title: str, points: Decimal | None) -> Column:
        """Finds the column with this title, or adds it. `points` counts unless the file gives the column's own."""

    @abstractmethod
    def title_of(self, heading: str) -> str:
        """The heading without what the system adds to a title."""

    def find(self, title: str) -> int | None:
        """The column that has this whole heading, or else this title."""
        headings, wanted = self.layout.headings, _comparable(title)
        for texts in (headings, [self.title_of(heading) for heading in headings]):
            places = [place for place, text in enumerate(texts) if _comparable(text) == wanted]
            if len(places) > 1:
                cause = say(
                    "More than one column has this title. Give the whole heading, such as '{heading}'.",
                    heading=headings[places[-1]],
                )
                raise bad_title(cause)
            if places and places[0] in self.layout.columns.values():
                raise reserved(self.name, title)
            if places and self._holds_words(places[0]):
                raise takes_no_points(self.name, headings[places[0]])
            if places:
                return places[0]
        return None

    def _holds_words(self, place: int) -> bool:
        """Whether this is a column such as 'Department' or 'Notes': its heading is a bare title, and it has text."""
        heading, no_words = self.layout.headings[place], {*BLANKS, *self.excused}
        cells = (self.document.cell(row.place, place) for row in self.layout.rows if row.identifiers)
        return self.title_of(heading) == heading and any(
            cell.casefold() not in no_words and number(cell.strip("-% ")) is None for cell in cells
        )

    def add(self, heading: str, place: int | None = None) -> int:
        if place is None:
            # A column with no heading may still hold something.
            rows = self.document.rows[self.layout.header :]
            place = max(place for cells in rows for place, cell in enumerate(cells) if cell) + 1
        self.document.insert_column(place, self.layout.header)
        self.document.put(self.layout.header, place, heading)
        return place


def number(text: str) -> Decimal | None:
    """Reads a number as Canvas does: its last point or comma is the decimal mark."""
    found = re.fullmatch(r"(\d[\d., ]{0,12}?)(?:[.,](\d{1,12}))?", text, re.ASCII)
    return Decimal(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}") if found else None


def bad_title(cause: str) -> FieldError:
    return FieldError(cause, ("column",))


def _comparable(title: str) -> str:
    return " ".join(title.casefold().split())


def reserved(system: str, title: str) -> FieldError:
    return bad_title(say("{system} has its own use for '{title}'. Choose another title.", system=system, title=title))


def misread(system: str, characters: str) -> FieldError:
    return bad_title(
        say("{system} would misread a title with any of these: {characters}", system=system, characters=characters)
    )


def takes_no_points(system: str, heading: str) -> FieldError:
    return bad_title(
        say(
            "The column '{heading}' does not take points. Change it in {system}, or choose another title.",
            heading=heading,
            system=system,
        )
    )


def points_unknown(heading: str) -> str:
    return say("The file does not say what '{heading}' is out of. If it is not 100, give its points.", heading=heading)
