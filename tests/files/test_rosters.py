import io
from pathlib import Path

import openpyxl
import pytest

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import better_spelling, read_roster

EXPORTS = Path(__file__).parent / "rosters"
CLEAN = "Name,Student ID,Team\nÉlise Côté,007,Ours\nSam Lee,008,Loups\n"
EXPECTED = [("Élise Côté", "007", "Ours"), ("Sam Lee", "008", "Loups")]


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Class")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


FILES = {
    "plain": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "French Excel": "sep=;\r\nPrénom;NOM;Matricule;Équipe\r\nÉlise;Côté;007;Ours\r\nSam;Lee;008;Loups\r\n".encode(
        "cp1252"
    ),
    "title, spaces and empty rows": f"FIN 301, section B\n\n{CLEAN.replace(',', ' , ')},,\n\n".encode(),
    "Brightspace": (
        "OrgDefinedId,Last Name,First Name,Group,End-of-Line Indicator\n#007,Côté,Élise,Ours,#\n#008,Lee,Sam,Loups,#"
    ).encode(),
    "Canvas": (
        "Student,ID,SIS User ID,Group Name\n  Points Possible,,,\nÉlise Côté,1,007,Ours\nSam Lee,2,008,Loups\n"
    ).encode(),
    "workbook": workbook(["Class list"], [], *(line.split(",") for line in CLEAN.splitlines())),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_class_list_reads_the_same_however_it_was_saved(kind):
    students = read_roster(FILES[kind], "class").students

    assert [(one.name, one.student_id, one.team) for one in students] == EXPECTED
    assert not any(one.fault for one in students)


def test_columns_that_are_not_used_are_named():
    assert read_roster(FILES["Brightspace"], "class").ignored_columns == ["End-of-Line Indicator"]


def test_each_row_at_fault_says_why():
    students = read_roster(f"Name,Team\nSam,A\n,B\nsam,C\n{'x' * 61},D\n".encode(), "class").students

    assert [(one.row, one.fault[:28]) for one in students] == [
        (2, ""),
        (3, "The name is missing."),
        (4, "The same student is on row 2"),
        (5, "A name, id or team has at mo"),
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Sam Lee\nAda King\n", "has no header row"),
        (b"Email\nsam@example.org\n", "row 1: needs a column 'Name'"),
        (b"Name,Student\nSam,Sam\n", "row 1: Student: means the same as the column 'Name'"),
        (b"Name,Team\nLee, Sam,A\n", "row 2: has more cells than the header"),
        (b"Name,Grade\nTotal,80\n", "from 1 to 5,000 students"),
        (b"Name\n", "from 1 to 5,000 students"),
        (b"PK\x03\x04 not really", "not a workbook"),
        (b"\xd0\xcf\x11\xe0 old", "save it as XLSX or CSV"),
    ],
)
def test_a_file_that_cannot_be_a_class_list_says_why(data, message):
    with pytest.raises(FileError, match=message):
        read_roster(data, "class")


def read(text):
    return read_roster(text.encode(), "class")


@pytest.mark.parametrize(
    ("file", "skipped"),
    [
        ("canvas-manual-posting.csv", [(2, "Manual Posting"), (3, "Points Possible"), (6, "Student, Test")]),
        ("canvas-plain.csv", [(2, "Points Possible"), (5, "Student, Test")]),
        ("canvas-groups.csv", []),
    ],
)
def test_a_canvas_export_has_two_students_and_names_its_other_rows(file, skipped):
    found = read_roster((EXPORTS / file).read_bytes(), file)

    assert [(one.name, one.student_id, one.fault) for one in found.students] == [
        ("Varga, Ilse", "00412001", ""),
        ("Oduya, Tomé", "00412002", ""),
    ]
    assert [(one.row, one.text) for one in found.skipped] == skipped


BLACKBOARD = "Last Name,First Name,Username,Student ID,Availability\nLee,Sam,slee,8,Yes\n"
BRIGHTSPACE = "OrgDefinedId,Username,Last Name,First Name,Role\n#8,#slee,Lee,Sam,Learner\n"
MOODLE = "First name,Surname,ID number,Email address,Roles,Quiz\nSam,Lee,8,sam@example.org,Student,7\n"
CANVAS = "Name,Login ID,SIS ID,Role\nSam Lee,slee,8,StudentEnrollment\n"
SHEET = "ID,Name,Team,Grade\n8,Sam Lee,A,80\n"


@pytest.mark.parametrize(
    ("start", "row", "text", "why"),
    [
        (BLACKBOARD, "Roy_PreviewUser,Jo,jroy_previewuser,,Yes", "Jo Roy_PreviewUser", "test student"),
        (BLACKBOARD, "Roy,Jo,jroy_previewuser,,Yes", "Jo Roy", "test student"),
        (BLACKBOARD, "Points Possible,,,,", "Points Possible", "columns"),
        (BRIGHTSPACE, "#9,#zz,ZZStudent,ZZDemo,Learner", "ZZDemo ZZStudent", "test student"),
        (BRIGHTSPACE, "#9,#demo,Student,D2L.Demo,", "D2L.Demo Student", "test student"),
        (BRIGHTSPACE, "#9,#jroy,Roy,Jo,Instructor", "Jo Roy", "The role is Instructor."),
        (BRIGHTSPACE, "#9,#jroy,Roy,Jo,TA - Level 2", "Jo Roy", "role"),
        (MOODLE, "Jo,Roy,,jo@example.org,Non-editing teacher,", "Jo Roy", "role"),
        (MOODLE, 'Jo,Roy,,jo@example.org,"Enseignante, Gestionnaire",', "Jo Roy", "role"),
        (MOODLE, "Overall average,,,,,7", "Overall average", "average"),
        (MOODLE, ",Moyenne générale,,,,7", "Moyenne générale", "average"),
        (MOODLE, ",,,,,7", "7", "no name"),
        (CANVAS, "Jo Roy,jroy,9,TaEnrollment", "Jo Roy", "role"),
        (CANVAS, "Jo Roy,jroy,9,Observer", "Jo Roy", "role"),
        (CANVAS, "Jo Roy,jroy,,StudentViewEnrollment", "Jo Roy", "role"),
        (CANVAS, '"test, Étudiant",9f2c,,', "test, Étudiant", "test student"),
        (CANVAS, "Sam Lee,slee,008,StudentEnrollment", "Sam Lee", "It repeats row 2."),
        (SHEET, "Total,,,80", "Total", "total"),
        (SHEET, ",Total: 25 students,,", "Total: 25 students", "total"),
        (SHEET, ",Écart type,,3", "Écart type", "total"),
        (SHEET, ",Max,,80", "Max", "total"),
        (SHEET, ",,Empty team,", "Empty team", "no name"),
    ],
)
def test_a_row_that_is_not_a_student_is_skipped_and_named(start, row, text, why):
    found = read(start + row)

    assert [(one.name, one.fault) for one in found.students] == [("Sam Lee", "")]
    assert [(one.row, one.text, why in one.why) for one in found.skipped] == [(3, text, True)]


@pytest.mark.parametrize(
    "text",
    [
        "Name\nMax\nMin\nSok Mean\nAda Test\nDemo Kovac\nTa Minh\n",
        "Name,ID\nMax,1\nLow,2\n",
        'Name,Role\nAda,"Student, Teacher"\nBen,Portfolio manager\nCy,Market maker\nDi,Étudiante\nEd,\n',
        "Name,ID,Email\nSam Lee,1,N/A\nSam Lee,2,N/A\nSam Lee,,\n",
        "Name,ID,SIS User ID\nAda,1,2\nBen,2,1\n",
    ],
)
def test_students_who_only_look_like_something_else_are_kept(text):
    assert [one.fault for one in read(text).students] == [""] * (text.count("\n") - 1)


def test_rows_that_share_an_identifier_but_disagree_are_at_fault():
    rows = "Name,Student ID,Email,Team\nAda,1,a@x.org,A\nBen,2,A@x.org,A\nCy,01,c@x.org,A\nAda,1,,B\n"

    assert [one.fault for one in read(rows).students] == [
        "",
        "Row 2 has a@x.org too, with another name or id.",
        "Row 2 has 1 too, with another name or id.",
        "The same student is on row 2, in another team.",
    ]


def test_a_repeated_row_adds_what_the_first_one_lacks():
    [ada] = read("Name,Student ID,Email,Team\nAda,1,,\nAda,1,a@x.org,Ours\n").students

    assert (ada.email, ada.team) == ("a@x.org", "Ours")


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("Tomé Oduya", "Tome Oduya", "Tomé Oduya"),
        ("Tome Oduya", "Tomé Oduya", "Tomé Oduya"),
        ("Tomé Oduya", "TOMÉ ODUYA", "Tomé Oduya"),
        ("sam lee", "Sam Lee", "Sam Lee"),
        ("Tomé Oduya", "Tom Oduya", "Tom Oduya"),
    ],
)
def test_a_name_keeps_its_accents_and_capitals(old, new, kept):
    assert better_spelling(old, new) == kept


@pytest.mark.parametrize(
    "label",
    [
        "Moyenne globale",
        "Moyenne du groupe",
        "Moyenne du cours",
        "Moyennes",
        "Moyenne de l'ensemble des participants",
        "Total moyenne",
        "Note la plus élevée",
        "Note minimale",
        "Écart-type",
        "Group average",
        "Weighted average",
        "Highest score",
        "Average for all users",
    ],
)
def test_a_summary_row_is_skipped_in_either_language(label):
    found = read(f"Prénom,Nom de famille\nMinh,Le\n{label},\n")

    assert ([one.name for one in found.students], [one.text for one in found.skipped]) == (["Minh Le"], [label])


def test_a_repeated_row_adds_its_accents():
    assert [one.name for one in read("Name,ID\nTome Oduya,1\nTomé Oduya,1\n").students] == ["Tomé Oduya"]


def test_a_username_is_told_from_a_student_id():
    students = read("Name,Username,Student ID\nAda,ada,\nBen,ben,2\nCy,,\n").students

    assert [one.has_only_username for one in students] == [True, False, False]
