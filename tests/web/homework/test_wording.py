import csv
import datetime as dt
import io
from decimal import Decimal

import pytest
from django.utils import timezone, translation

from exchange_sim.cases import CASES
from tests.web.gradebook.terms import assign, term
from webui.homework.export import files_of
from webui.homework.summaries import contents_of
from webui.homework.times import moment


def test_ten_minutes_have_no_exponent(taught):
    assert contents_of(taught.assign(case=CASES["market-making"], minutes=Decimal("10.00")))[0].endswith(" for 10 min")


@pytest.mark.parametrize(
    ("language", "zone", "written"),
    [
        ("en", "America/Toronto", "Sun 27 Dec 2026, 15:00 EST"),
        ("fr", "America/Toronto", "dim 27 déc. 2026, 15 h 00 HNE"),
        ("fr", "Europe/Paris", "dim 27 déc. 2026, 21 h 00 CET"),
    ],
)
def test_a_time_names_its_zone_in_the_readers_language(language, zone, written):
    with translation.override(language), timezone.override(zone):
        assert moment(dt.datetime(2026, 12, 27, 20, tzinfo=dt.UTC)) == written


def test_the_export_has_tables_of_attempts_and_answers(db):
    course, ada = term("Ada")
    assign(course, {ada: 1}, questions=2).attempts.get().answers.update(given={"A1": 100})

    files = dict(files_of(course))
    attempts, answers = (
        list(csv.DictReader(io.StringIO(files[f"homework/{name}.csv"].decode("utf-8-sig"))))
        for name in ("attempts", "answers")
    )

    assert [(row["Assignment"], row["Name"], float(row["Mark (%)"])) for row in attempts] == [("Priority", "Ada", 50)]
    assert [(row["Answer"], row["Answered rightly"], bool(row["Mistake"])) for row in answers] == [
        ("A1: 100", "Yes", False),
        ("A1: 100", "No", True),
    ]
