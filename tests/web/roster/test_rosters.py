"""Class lists that are imported one after another."""

import pytest

from tests.files.test_rosters import EXPORTS
from tests.web.markets.test_classes import import_roster, upload


def send(market, text, **parameters):
    return market.instructor.http.post("/api/roster", content=text, params=parameters)


def seated(market, text):
    response = send(market, text)
    assert response.status_code == 200, response.text
    return response.json()["students"]


@pytest.mark.parametrize("files", [("plain", "groups"), ("groups", "manual-posting")])
def test_two_canvas_exports_make_one_seat_for_each_student(stack, market, files):
    first, both = (
        import_roster(stack, market, (EXPORTS / f"canvas-{file}.csv").read_text(encoding="utf-8")) for file in files
    )

    assert [one["student_id"] for one in market.instructor.get("/roster")["students"]] == ["00412002", "00412001"]
    assert [one["personal_code"] for one in both.values()] == [one["personal_code"] for one in first.values()]
    assert [one["member"] == "TEAM1" for one in both.values()] == [False, True]


def test_the_preview_names_the_rows_that_are_skipped(stack, market):
    text = (EXPORTS / "canvas-manual-posting.csv").read_text(encoding="utf-8")

    page, skipped = upload(stack, market, text).text, send(market, text, preview=True).json()["skipped"]

    assert [one["text"] for one in skipped] == ["Manual Posting", "Points Possible", "Student, Test"]
    assert all(f"<b>{one['text']}</b>" in page for one in skipped)


def test_a_later_file_takes_away_neither_accents_nor_the_student_id(stack, market):
    seated(market, "Name,Student ID,Username\nTomé Oduya,4120,toduya\n")
    text = "Last Name,First Name,Username,Student ID\nOduya,Tome,toduya,\nLee,Sam,slee,\n"

    page = upload(stack, market, text).text

    assert all(cell in page for cell in (">Tomé Oduya<", "<td>4120</td>", "<td>None (username slee)</td>"))
    assert {one["name"] for one in seated(market, text)} == {"Tomé Oduya", "Sam Lee"}


def test_any_identifier_ever_given_finds_the_seat_and_none_is_forgotten(market):
    [first] = seated(market, "Name,Student ID,Username,Email\nAda King,007,aking,ada@x.org\n")

    for text in (
        "Name,Login ID\nA. King,ADA@x.org\n",
        "Name,Matricule\nAda K.,7.0\n",
        "Name,Username,ID\nLovelace,aking,5101\n",
        "Name,canvas_user_id\nAda L.,5101\n",
        "Name,User ID\nCountess King,aking\n",
        "Name,ID\nAda King,007\n",
        'Name\n"King, Ada"\n',
        "Name\nAda King\n",
    ):
        assert [one["account"] for one in seated(market, text)] == [first["account"]], text

    assert market.instructor.get("/roster")["students"] == [first]


def test_namesakes_and_rows_that_are_only_numbered_alike_get_seats_of_their_own(market):
    seated(market, "Name,ID,Student ID\nSam Lee,1,100\nAda,2,200\n")

    students = seated(market, "Name,ID,Student ID\nBen,1,300\nSam Lee,200,400\n")

    assert [one["student_id"] for one in students] == ["200", "300", "100", "400"]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Name,Student ID,Email\nAda,1,ben@x.org\n", "fits more than one seat: "),
        ("Name,Student ID,Email\nAda,9,ada@x.org\n", "Ada (1) has ada@x.org too, but another student ID"),
        ("Name,Student ID,Email\nAda,1,\nA. King,,ada@x.org\n", "Row 2 is the same student"),
        ("Name\nBen\n", "fits more than one seat: Ben (2); Ben (3)"),
    ],
)
def test_a_file_that_conflicts_with_the_seats_says_how_and_changes_nothing(stack, market, text, fault):
    before = seated(market, "Name,Student ID,Email\nAda,1,ada@x.org\nBen,2,ben@x.org\nBen,3,\n")

    assert fault in send(market, text).json()["why"]
    assert fault in send(market, text, preview=True).json()["rows"][-1]["fault"]
    assert 'name="signed"' not in upload(stack, market, text).text
    assert market.instructor.get("/roster")["students"] == before


def test_a_list_that_comes_after_the_class_links_the_guests_whose_names_it_has(market):
    ada, _ben, _other_ben = market.join("elise cote"), market.join("Ben"), market.join("Ben")

    students = seated(market, 'Name,Student ID\n"Côté, Élise",1\nBen,2\n')

    assert [(one["student_id"], one["rostered"]) for one in students] == [("", False)] * 2 + [("2", True), ("1", True)]
    assert students[-1]["account"] == ada.account
