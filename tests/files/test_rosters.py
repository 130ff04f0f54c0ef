import io

import openpyxl
import pytest

from exchange_sim.files.errors import FileError
from exchange_sim.files.rosters import read_roster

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
        (b"Name,Grade\nSam,80\nTotal,80\n", "row 3: Name: looks like a row of totals"),
        (b"Name\n", "from 1 to 5,000 students"),
        (b"PK\x03\x04 not really", "not a workbook"),
        (b"\xd0\xcf\x11\xe0 old", "save it as XLSX or CSV"),
    ],
)
def test_a_file_that_cannot_be_a_class_list_says_why(data, message):
    with pytest.raises(FileError, match=message):
        read_roster(data, "class")
