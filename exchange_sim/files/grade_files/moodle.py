"""Moodle's grade export, as `gradeimport_csv_load_data` in its source reads it."""

import re
from decimal import Decimal

from ...language import say
from ..errors import FieldError
from .system import USUAL_POINTS, Column, System, number, points_unknown, reserved, takes_no_points


class Moodle(System):
    name = "Moodle"
    no_grade = "-"
    # Its importer stores the grade of a new item just as it is written.
    takes_decimal_comma = False
    IDS = ("email", "username", "id_number", "id")
    # As in "Assignment: Essay (Real)".
    POINTS = re.compile(r"(?:[^:]{1,30}: )?(.*) \((?:Real|Brut|Brute|Réel)\)")
    TOTALS = re.compile(
        r"(?:course total|category total|total du cours|total de la catégorie)\b|last downloaded from", re.I
    )

    def title_of(self, heading: str) -> str:
        return found[1] if (found := self.POINTS.fullmatch(heading)) else heading

    def column(self, title: str, points: Decimal | None) -> Column:
        if self.TOTALS.match(title):
            raise reserved(self.name, title)
        if points and points > USUAL_POINTS:
            raise FieldError(say("Moodle refuses a grade over 100."), ("points",))
        self._advise_on_ids()
        # A manual item has no kind before its title, which may itself hold a colon.
        place = self.find(title) or self.find(f"{title} (Real)")
        if place is None:
            self.advice.append(say("In Moodle, map the column '{heading}' to 'New grade item'.", heading=title))
            return Column(self.add(title), points or USUAL_POINTS, new=True)
        heading = self.layout.headings[place]
        if re.search(r"\((?:Percentage|Letter|Feedback|Pourcentage|Lettre)\)$", heading):
            raise takes_no_points(self.name, heading)
        if not (points := points or self._points_from_percentages(place)):
            self.advice.append(points_unknown(heading))
        return Column(place, points or USUAL_POINTS, new=False)

    def _points_from_percentages(self, place: int) -> Decimal | None:
        """An export with both points and percentages shows the item's points, if they are a whole number."""
        headings, cell = self.layout.headings, self.document.cell
        stem = headings[place].rpartition(" (")[0]
        for other in (
            at for at, text in enumerate(headings) if text in (f"{stem} (Percentage)", f"{stem} (Pourcentage)")
        ):
            pairs = [
                (number(cell(row.place, other).rstrip(" %")), number(cell(row.place, place)))
                for row in self.layout.rows
            ]
            if known := [(percent, grade) for percent, grade in pairs if percent and grade]:
                percent, grade = max(known)
                points = round(100 * grade / percent, 0)
                return points if abs(points * percent / 100 - grade) <= Decimal("0.02") else None
        return None

    def _advise_on_ids(self) -> None:
        """Where a row's id is empty, Moodle gives its grades to the student of the row above."""
        rows = self.layout.rows
        for column in (column for column in self.IDS if column in self.layout.columns):
            if len({row.values[column] for row in rows if column in row.values}) == len(rows):
                heading = self.layout.headings[self.layout.columns[column]]
                self.advice.append(say("In Moodle, identify the users by '{heading}'.", heading=heading))
                return
        self.advice.append(say("No column has an id for every row. Moodle needs one, so fill in the missing ids."))
