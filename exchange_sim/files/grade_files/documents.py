"""A table that can be changed and saved again, with everything else in its file left as it was."""

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from decimal import Decimal

from ...language import say
from ..cells import Bounds, check_rows, check_width, tidy
from ..errors import FileError
from ..sheets import unguarded
from ..text import decode

LIMITS = Bounds(rows=10_000, cells=1_000_000, unpacked_megabytes=20)
# Moodle also offers the colon.
DELIMITERS = ",;\t:|"
# Python's name of each encoding, and the web's.
ENCODINGS = {
    **{"utf-8": "utf-8", "cp1252": "windows-1252"},
    **{"utf-16-le": "utf-16le", "utf-16-be": "utf-16be", "utf-32-le": "utf-32le", "utf-32-be": "utf-32be"},
}


class Document(ABC):
    """Rows and columns are counted from 0. `rows` has each cell's text, and follows every change."""

    name: str
    media_type: str
    rows: list[list[str]]

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def put(self, row: int, column: int, value: str | Decimal) -> None:
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = str(value)

    def insert_row(self, row: int) -> None:
        self.rows.insert(row, [])

    def insert_column(self, column: int, from_row: int) -> None:
        for cells in self.rows[from_row:]:
            cells.insert(column, "")

    @abstractmethod
    def save(self) -> bytes: ...


class TextDocument(Document):
    """Keeps each cell as it was written, with its quotation marks and spaces, and each line's own ending."""

    def __init__(self, name: str, text: str, encoding: str, delimiter: str, most_rows: int | None = None) -> None:
        self.name, self.encoding, self.delimiter = name, encoding, delimiter
        self.media_type, self.decimal_mark = f"text/csv; charset={ENCODINGS[encoding]}", "."
        self._text, body = text, text.lstrip("\ufeff").rstrip("\x1a")
        self._before, _body, self._after = text.partition(body) if body else ("", "", "")
        self._written: list[list[str]] = []
        self._endings: list[str] = []
        self._split(body, most_rows)
        self.rows = [
            check_width([_text_of(cell) for cell in cells], name, row) for row, cells in enumerate(self._written, 1)
        ]

    def _split(self, text: str, most_rows: int | None) -> None:
        mark = re.escape(self.delimiter)
        pattern = re.compile(rf'( *+"(?:[^"]++|"")*+" *+|(?! *")[^\r\n{mark}]*+)({mark}|\r\n|\r|\n|\Z)')
        start = 0
        cells: list[str] = []
        while (start < len(text) or cells) and len(self._written) != most_rows:
            if (found := pattern.match(text, start)) is None:
                if most_rows:
                    return
                cause = say("has a quotation mark that is never closed")
                raise FileError(self.name, cause, len(self._written) + 1, in_table=True)
            start = found.end()
            cells.append(found[1])
            if found[2] != self.delimiter:
                self._written.append(cells)
                self._endings.append(found[2])
                check_rows(len(self._written), self.name, LIMITS.rows)
                cells = []

    def whole(self) -> "TextDocument":
        """Reads every row, where only the first rows were read to try a separator."""
        return TextDocument(self.name, self._text, self.encoding, self.delimiter)

    def put(self, row: int, column: int, value: str | Decimal) -> None:
        super().put(row, column, value)
        text = value if isinstance(value, str) else f"{value:f}".replace(".", self.decimal_mark)
        cells = self._written[row]
        all_quoted = bool(cells) and cells[0].startswith('"') and all(cell[:1] in ('"', "") for cell in cells)
        if re.search(rf'["\r\n{re.escape(self.delimiter)}]', text) or (all_quoted and text):
            text = '"' + text.replace('"', '""') + '"'
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    def insert_row(self, row: int) -> None:
        super().insert_row(row)
        self._written.insert(row, [""] * len(self._written[row - 1]))
        self._endings.insert(row - 1, self._endings[0] or "\r\n")

    def insert_column(self, column: int, from_row: int) -> None:
        super().insert_column(column, from_row)
        for cells in (cells for cells in self._written[from_row:] if cells != [""]):
            cells.extend([""] * (column - len(cells)))
            cells.insert(column, "")

    def save(self) -> bytes:
        lines = (self.delimiter.join(cells) + end for cells, end in zip(self._written, self._endings, strict=True))
        try:
            return f"{self._before}{''.join(lines)}{self._after}".encode(self.encoding)
        except UnicodeEncodeError as error:
            cause = say(
                "is in an encoding that has no '{character}'; change the column's title, or save the file as UTF-8",
                character=error.object[error.start],
            )
            raise FileError(self.name, cause) from None


def as_written(data: bytes, name: str) -> tuple[str, str]:
    """Returns the text with its byte-order mark and its line ends, and the encoding that gives the same bytes back."""
    start = decode(data, name).lstrip("\n").partition("\n")[0]
    for encoding in ENCODINGS:
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if text.lstrip("\ufeff\r\n").startswith(start) and "\0" not in text:
                return text, encoding
    raise FileError(name, say("is not text in an encoding that can be read; save it as UTF-8"))


def _text_of(written: str) -> str:
    text = written.strip(" ")
    if text.startswith('"'):
        text = text[1:-1].replace('""', '"')
    # Excel keeps leading zeros in a CSV file by writing a cell as ="007".
    forced = re.fullmatch(r'="([^"]*)"', text := tidy(text))
    return forced[1] if forced else unguarded(text)
