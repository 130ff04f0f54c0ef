"""Canvas's gradebook file, as `GradebookImporter` in its source reads it."""

import re
from decimal import Decimal

from ...language import say
from ..tables import as_heading
from .system import USUAL_POINTS, Column, System, bad_title, number, reserved, takes_no_points


class Canvas(System):
    name = "Canvas"
    excused = ("ex",)
    DROPPED = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)")
    WITH_ID = re.compile(r"(.*)\s\((\d+)\)")
    STUDENT_COLUMNS = re.compile(
        r"(student|etudiant|lastname,firstname),id,(sisloginid,|sisuserid,sisloginid,(integrationid,)?(rootaccount,)?"
        r"|sisuserid,)?section\b"
    )
    RESERVED = (
        "Student",
        "LastName",
        "FirstName",
        "ID",
        "SIS User ID",
        "SIS Login ID",
        "Section",
        "Integration ID",
        "Root Account",
    )

    def title_of(self, heading: str) -> str:
        return found[1] if (found := self.WITH_ID.fullmatch(heading)) else heading

    def column(self, title: str, points: Decimal | None) -> Column:
        self._check_student_columns()
        if title in self.RESERVED:
            raise reserved(self.name, title)
        place = self.find(title)
        heading = title if place is None else self.layout.headings[place]
        if dropped := self.DROPPED.search(heading):
            cause = say(
                "Canvas ignores a column whose heading holds '{words}'. Choose another title.", words=dropped[0]
            )
            raise bad_title(cause)
        if place is None and (numbered := self.WITH_ID.fullmatch(title)):
            cause = say(
                "Canvas would read ({number}) as the id of another assignment. Leave out the brackets.",
                number=numbered[2],
            )
            raise bad_title(cause)
        new, row = place is None, self._points_row()
        place = self.add(title) if place is None else place
        if not (written := self.document.cell(row, place)):
            self.document.put(row, place, (points := points or USUAL_POINTS).quantize(Decimal("0.01")))
            return Column(place, points, new)
        if not (own := number(written)):
            raise takes_no_points(self.name, heading)
        return Column(place, own, new)

    def _check_student_columns(self) -> None:
        headings = [as_heading(heading) for heading in self.layout.headings]
        if not self.STUDENT_COLUMNS.match(",".join(headings)):
            raise self.layout.error(
                say("must begin with Student, ID, any SIS columns and Section, as Canvas exports it")
            )
        # Any later column is an assignment, even one that is called Email.
        last = headings.index("section")
        self.layout.columns = {column: place for column, place in self.layout.columns.items() if place < last}

    def _points_row(self) -> int:
        rows = self.layout.rows
        for row in rows:
            if as_heading(self.document.cell(row.place, 0)).startswith("pointspossible"):
                return row.place
        # It goes under the row that says which assignments are posted by hand.
        place = rows[0].place + 1 if rows and not rows[0].values else self.layout.header + 1
        self.document.insert_row(place)
        self.document.put(place, 0, "    Points Possible")
        return place
