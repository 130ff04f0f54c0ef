"""Brightspace's grade export, as its manual describes it."""

import re
from decimal import Decimal

from ...language import say
from ..tables import as_heading
from .system import USUAL_POINTS, Column, System, misread, number, points_unknown, takes_no_points


class Brightspace(System):
    name = "Brightspace"
    END = "End-of-Line Indicator"
    ENDS = ("endoflineindicator", "indicateurdefindeligne")
    POINTS = re.compile(r"(.*?)\s+Points Grade\s*(<[^>]*>)?", re.I)

    def title_of(self, heading: str) -> str:
        return found[1] if (found := self.POINTS.fullmatch(heading)) else ""

    def column(self, title: str, points: Decimal | None) -> Column:
        if not self.layout.columns.keys() & {"org_defined_id", "username"}:
            raise self.layout.error(say("needs a column '{column}'", column="OrgDefinedId"))
        end = self._end_of_line()
        place = self.find(title if self.title_of(title) else f"{title} Points Grade") or self.find(title)
        title = self.title_of(title) or title
        if place is None or not self.title_of(self.layout.headings[place]):
            if re.search("[<>]", title):
                raise misread(self.name, "< >")
            # The same item may have been exported as a weighted grade or a symbol only.
            others = (
                one
                for one in self.layout.headings
                if one.startswith((f"{title} Weighted Grade", f"{title} Scheme Symbol"))
            )
            if not (own := self._max_points(next(others, ""))):
                self.advice.append(
                    say(
                        "In Brightspace, choose to create a new numeric grade item, out of {points}.",
                        points=f"{points or USUAL_POINTS:f}",
                    )
                )
            return Column(self.add(f"{title} Points Grade", end), own or points or USUAL_POINTS, new=True)
        heading = self.layout.headings[place]
        if re.search(r"<\s*Pass", heading) or (own := self._max_points(heading)) == 0:
            raise takes_no_points(self.name, heading)
        if not (own or points):
            self.advice.append(points_unknown(heading))
        return Column(place, own or points or USUAL_POINTS, new=False)

    @staticmethod
    def _max_points(heading: str) -> Decimal | None:
        return number(found[1]) if (found := re.search(r"Max[ _]?Points[:_ ]*([\d.,]+)", heading, re.I)) else None

    def _end_of_line(self) -> int:
        """Returns the place of the last column, once it is the indicator and has a # in each row."""
        headings = self.layout.headings
        ends = [place for place, heading in enumerate(headings) if as_heading(heading) in self.ENDS]
        if ends and ends != [len(headings) - 1]:
            raise self.layout.error(say("must be the last column"), headings[ends[0]])
        end = ends[0] if ends else self.add(self.END)
        for row in self.layout.rows:
            if not self.document.cell(row.place, end):
                self.document.put(row.place, end, "#")
        return end
