import csv
import io
import zipfile
from decimal import Decimal
from fractions import Fraction

import openpyxl
import pytest

from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.grade_files import Graded, fill_grades, rounded
from exchange_sim.files.identities import Identifier
from exchange_sim.files.sheets import write_xlsx


def student(name, grade=Fraction(1, 2), **identifiers):
    return Graded(name, [Identifier(*one) for one in identifiers.items()], grade)


ILSE = student("Ilse Varga", Fraction(2, 3), student_id="412001", username="ivarga", email="ivarga@example.edu")
TOME = student("Tomé Oduya", None, student_id="00412002", username="toduya", email="toduya@example.edu")
CLASS = [ILSE, TOME, student("Absent Friend", student_id="9")]

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (4410),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Varga, Ilse",5101,00412001,ivarga,FIN 301,8.00,80.00
"Oduya, Tomé",5102,00412002,toduya,FIN 301,9.00,90.00
"Kerr, Noor",5103,00412003,nkerr,FIN 301,7.00,70.00
"Student, Test",5999,,9f2c41d07be6,FIN 301,,
"""
MOODLE = """\
"First name","Last name","ID number","Email address","Quiz: Quiz 1 (Real)","Course total (Real)"
Ilse,Varga,00412001,ivarga@example.edu,8.00,8.00
Tomé,Oduya,,toduya@example.edu,9.00,9.00
Noor,Kerr,00412003,nkerr@example.edu,-,-
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Quiz 1 Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator
#00412001,#ivarga,8,#
#00412002,#toduya,9,#
#00412003,#nkerr,7,#
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Quiz 1 [Total Pts: 10 Score] |4410"\t"Total [Total Pts: up to 10 Score] |7"
"Varga"\t"Ilse"\t"ivarga"\t"8.00"\t"8.00"
"Oduya"\t"Tomé"\t"toduya"\t"9.00"\t"9.00"
"Kerr"\t"Noor"\t"nkerr"\t"7.00"\t"7.00"
"""


def fill(text, title="Trading", students=CLASS, points=None):
    return fill_grades(text.encode(), "grades.csv", title, students, points)


def appended(text, cells, delimiter=","):
    return "".join(f"{line}{delimiter}{cell}\n" for line, cell in zip(text.splitlines(), cells, strict=True))


CANVAS_FILLED = appended(CANVAS, ["Trading", "", "100.00", "66.67", "", "", ""])


@pytest.mark.parametrize(
    ("text", "system", "expected"),
    [
        (CANVAS, "Canvas", CANVAS_FILLED),
        (MOODLE, "Moodle", appended(MOODLE, ['"Trading"', "66.67", "-", "-"])),
        (BLACKBOARD, "Blackboard", appended(BLACKBOARD, ['"Trading [Total Pts: 100 Score]"', '"66.67"', "", ""], "\t")),
        (
            BRIGHTSPACE,
            "Brightspace",
            BRIGHTSPACE.replace(",End", ",Trading Points Grade,End")
            .replace(",#\n", ",,#\n")
            .replace("8,,", "8,66.67,"),
        ),
    ],
)
def test_a_new_column_is_added_and_can_be_filled_again(text, system, expected):
    filled = fill(text)

    assert (filled.system, filled.new_column, filled.data.decode()) == (system, True, expected)
    assert [one.name for one in filled.unmatched] in (["Kerr, Noor"], ["Noor Kerr"], ["00412003"])
    assert filled.missing == [2]
    assert fill(expected).data == filled.data


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [(CANVAS, ",8.00,", ",6.67,"), (BRIGHTSPACE, ",8,", ",6.67,"), (BLACKBOARD, 'a"\t"8.00"', 'a"\t"6.67"')],
)
def test_an_existing_column_is_scaled_to_its_points_and_other_grades_stay(text, old, new):
    assert fill(text, "quiz  1", points=Decimal(50)).data.decode() == text.replace(old, new)


def test_brightspaces_points_are_read_in_any_case():
    assert fill(BRIGHTSPACE.upper(), "Quiz 1").points == 10


def test_moodle_does_not_say_what_a_column_is_out_of():
    assumed, given = fill(MOODLE, "Quiz 1"), fill(MOODLE, "Quiz 1", points=Decimal(10))
    with_percentages = appended(MOODLE, ["Quiz: Quiz 1 (Percentage)", "40.00 %", "45.00 %", "-"])

    assert (assumed.points, given.data.decode()) == (100, MOODLE.replace("edu,8.00", "edu,6.67"))
    assert assumed.advice[0] == "In Moodle, identify the users by 'Email address'."
    assert "does not say what" in assumed.advice[1]
    assert fill(with_percentages, "Quiz 1").points == 20


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_the_encoding_and_the_line_ends_are_kept(encoding, ending):
    def saved(text):
        return text.rstrip("\n").replace("\n", ending).encode(encoding)

    assert fill_grades(saved(CANVAS), "grades.csv", "Trading", CLASS).data == saved(CANVAS_FILLED)


@pytest.mark.parametrize("delimiter", ";\t")
def test_the_separator_and_the_decimal_comma_are_kept(delimiter):
    def french(text):
        rows = csv.reader(io.StringIO(text))
        return "".join(delimiter.join(cell.replace(".", ",") for cell in row) + "\n" for row in rows)

    assert fill(french(CANVAS)).data.decode() == french(CANVAS_FILLED)


def test_moodles_colons_and_french_headings_are_read():
    text = 'Prénom:Nom:"Adresse de courriel":"Test : Un (Brut)"\nIlse:Varga:IVarga@example.edu:8,5\n\n'

    assert fill(text, "Un").data.decode() == text.replace("8,5", "66.67")


def test_what_an_importer_needs_is_added():
    canvas = fill("Student,ID,Section\nIlse Varga,1,A\nNoor Kerr,2,A", points=Decimal(20))

    assert (
        canvas.data == b"Student,ID,Section,Trading\n    Points Possible,,,20.00\nIlse Varga,1,A,13.33\nNoor Kerr,2,A,"
    )
    assert [one.row for one in canvas.unmatched] == [3]
    assert fill("OrgDefinedId\n#412001\n", "A, b Points Grade").data == (
        b'OrgDefinedId,"A, b Points Grade",End-of-Line Indicator\n#412001,66.67,#\n'
    )


def test_a_student_who_was_excused_in_canvas_stays_excused():
    text = CANVAS.replace(",8.00,", ",EX,")

    assert fill(text, "Quiz 1 (4410)").data.decode() == text


def test_a_name_cannot_become_a_formula_and_ids_are_untouched():
    text = "Student,ID,SIS Login ID,Section\nPoints Possible,,,\n=1+1,5,-ivarga,A\n+Bo,,,A\n"
    filled = fill(text, students=[student("=1+1", username="-ivarga")])

    assert filled.data.decode().splitlines()[2:] == ["'=1+1,5,-ivarga,A,50.00", "+Bo,,,A,"]
    assert fill(filled.data.decode(), students=[student("=1+1", username="-ivarga")]).data == filled.data


def test_a_workbook_comes_back_as_a_workbook_with_its_text_as_text():
    rows = [["#00412001", "=1+1", Decimal(8), "#"], ["#7", "Kerr", None, "#"]]
    data = write_xlsx("Grades", ["OrgDefinedId", "Last Name", "Q Points Grade", "End-of-Line Indicator"], rows)

    sheet = openpyxl.load_workbook(io.BytesIO(fill_grades(data, "g.xlsx", "Trading", CLASS).data))["Grades"]

    assert list(sheet.values) == [
        ("OrgDefinedId", "Last Name", "Q Points Grade", "Trading Points Grade", "End-of-Line Indicator"),
        ("#00412001", "=1+1", 8, 66.67, "#"),
        ("#7", "Kerr", None, None, "#"),
    ]
    assert sheet["B2"].data_type == "s"


def test_an_opendocument_sheet_is_filled_in_where_its_cells_repeat():
    def row(*cells):
        empty = '<table:table-cell table:number-columns-repeated="{}"/>'
        text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        xml = "".join((empty if type(cell) is int else text).format(cell) for cell in cells)
        return f"<table:table-row>{xml}</table:table-row>"

    spaces = " ".join(f'xmlns:{one}="urn:{one}"' for one in ("office", "table", "text"))
    rows = row("Email address", "A (Real)", "B (Real)", "C (Real)") + row("ivarga@example.edu", 1000) + row("x@y.z", 1)
    rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:d {spaces}><table:table>{rows}{rest}</table:table></office:d>")

    filled = fill_grades(file.getvalue(), "g.ods", "B", CLASS)

    assert [one.before for one in fill_grades(filled.data, "g.ods", "B", CLASS).matched] == ["66.67"]
    assert [one.before for one in fill_grades(filled.data, "g.ods", "C", CLASS).matched] == [""]
    content = zipfile.ZipFile(io.BytesIO(filled.data)).read("content.xml").decode()
    assert 'office:value="66.67"' in content.partition('repeated="998"')[0]
    assert "<text:p>-</text:p>" in content


@pytest.mark.parametrize(
    ("rows", "students", "expected"),
    [
        # An id wins over a name.
        (["Bo Li,1,20,"], [student("Bo Li", student_id="10"), student("Al Roy", student_id="020")], [1]),
        (["Côté Élise,1,,ec@x.ca"], [student("Someone Else", email="EC@x.ca")], [0]),
        (['"Côté, Élise",1,20,'], [student("Elise Cote")], [0]),
        (["Bo Li,1,20,"], [student("Bo Li", student_id="10")], [None]),
        (["Bo Li,1,,"], [student("Bo Li", email="a@x.ca"), student("Bo Li", email="b@x.ca")], [None]),
        (["Bo Li,1,,", "Bo Li,2,,"], [student("Bo Li")], [None, None]),
        (["Bo Li,1,10,al"], [student("Bo Li", student_id="10"), student("Al Roy", username="al")], [None]),
        (["Bo Li,1,,shared", "Al Roy,2,,shared"], [student("Bo Li", username="shared")], [None, None]),
        (["Bo Li,1,10,", "Bo Li,1,10,"], [student("Bo Li", student_id="10")], [0, 0]),
        # The class list numbered its rows, or had student numbers under 'ID'.
        (["Bo Li,1,,"], [student("Al Roy", id="1"), student("Bo Li", id="2")], [None]),
        (["Bo Li,77,,"], [student("Al Roy", student_id="77")], [None]),
        (["Bo Li,1,4120,"], [student("Robert Li", id="4120")], [0]),
    ],
)
def test_a_row_is_matched_by_ids_before_names_and_never_by_a_guess(rows, students, expected):
    filled = fill("Student,ID,SIS User ID,SIS Login ID,Section\n" + ",A\n".join([*rows, ""]), students=students)

    found = {one.row: one.student for one in filled.matched} | {one.row: None for one in filled.unmatched}
    assert [found[row] for row in sorted(found)] == expected


@pytest.mark.parametrize(
    ("text", "title", "words"),
    [
        (CANVAS, "Trading Final Score", "Canvas ignores"),
        (CANVAS, "Current Score", "Canvas ignores"),
        (CANVAS, "Trading (2026)", "id of another assignment"),
        (CANVAS, "Section", "its own use"),
        (CANVAS.replace("10.00", "0.00"), "Quiz 1", "does not take points"),
        (CANVAS.replace("Current Score", "Quiz 1 (7)"), "Quiz 1", "whole heading"),
        (CANVAS, " ", "Give the column a title"),
        (CANVAS, "=HYPERLINK(1)", "formula"),
        (CANVAS, "a\0b", "plain text"),
        (MOODLE, "Course total", "its own use"),
        (MOODLE, "email address", "its own use"),
        (appended(MOODLE, ["Department", "Finance", "", ""]), "Department", "does not take points"),
        (BRIGHTSPACE, "A <b>", "misread"),
        (BLACKBOARD, "A |7", "misread"),
        (BLACKBOARD, "Total", "does not take points"),
        (BLACKBOARD.replace("10 Score] |4", "10 Letter] |4"), "Quiz 1", "does not take points"),
    ],
)
def test_a_title_that_the_system_would_drop_or_misread_is_refused(text, title, words):
    with pytest.raises(FieldError, match=words):
        fill(text, title)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is not a gradebook"),
        (b"Name,Team\nIlse Varga,1\n", "is not a gradebook"),
        (b"Student,ID,Section\n", "lists no students"),
        (b"ID,Student,Section\n1,Bo,A\n", "must begin with Student"),
        (b"Student,ID,Section\nLi, Bo,1,A\n", "row 2: has more cells"),
        (b'Student,ID,Section\n"Li, Bo,1,A\n', "row 2: has a quotation mark"),
        (b"Username,End-of-Line Indicator,X\nbo,#,1\n", "must be the last column"),
        (b"<results><result/></results>", "is XML"),
        (b"PK\x03\x04 broken", "is not a workbook"),
        ("Email,Prénom\na@b.c,é\n".encode("cp1252"), "has no 'ő'"),
    ],
)
def test_a_file_that_no_system_would_import_is_refused(data, words):
    with pytest.raises(FileError, match=words):
        fill_grades(data, "grades.csv", "Erdős", CLASS)


def test_a_grade_is_rounded_once_and_a_half_goes_up():
    assert [str(rounded(Fraction(n, 100_000))) for n in (84_445, 84_444, 100_000, 0)] == [
        "84.45",
        "84.44",
        "100.00",
        "0.00",
    ]
    assert rounded(Fraction(84_449, 100_000), 10) == Decimal("8.44")
