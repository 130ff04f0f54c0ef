"""Blackboard's Grade Center download, as its manual describes it."""

import re
from decimal import Decimal

from ...language import say
from ..tables import as_heading
from .system import USUAL_POINTS, Column, System, misread, number, reserved, takes_no_points


class Blackboard(System):
    name = "Blackboard"
    excused = ("exempt", "exempted")
    # As in "Essay [Total Pts: 10 Score] |4410". A column that Blackboard calculates has "up to 10".
    POINTS = re.compile(r"(.*?)\s*\[Total[^\]:]*:\s*(\D*)([\d.,]+)\s*([^\]]*)\]\s*(\|\s*\d+)?")
    OWN = ("lastaccess", "availability", "childcourseid", "dernieracces", "disponibilite")

    def title_of(self, heading: str) -> str:
        return found[1] if (found := self.POINTS.fullmatch(heading)) else re.sub(r"\s*\|\s*\d+$", "", heading)

    def column(self, title: str, points: Decimal | None) -> Column:
        if "username" not in self.layout.columns:
            raise self.layout.error(say("needs a column '{column}'", column="Username"))
        if as_heading(title) in self.OWN:
            raise reserved(self.name, title)
        points = points or USUAL_POINTS
        if (place := self.find(title)) is None:
            if re.search(r"[|\[\]]", title):
                raise misread(self.name, "| [ ]")
            self.advice.append(
                say(
                    "Blackboard may add the column as text. If so, edit it to be a score out of {points}.",
                    points=f"{points:f}",
                )
            )
            return Column(self.add(f"{title} [Total Pts: {points:f} Score]"), points, new=True)
        heading = self.layout.headings[place]
        if found := self.POINTS.fullmatch(heading):
            points, shown_as = number(found[3]) or points, as_heading(found[4])
            is_score = shown_as in ("", "score", "note", "points", "text", "texte")
            if found[2] or not (is_score or (shown_as in ("percentage", "pourcentage") and points == USUAL_POINTS)):
                raise takes_no_points(self.name, heading)
        return Column(place, points, new=False)
