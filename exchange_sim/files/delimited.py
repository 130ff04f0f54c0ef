"""Splits delimited text into cells.

Python's `csv` is not used: it either lets an unclosed quote swallow later rows, or refuses a space after a closing
quote.
"""

import re
from collections.abc import Iterator

from ..language import say, say_plural
from .cells import MOST_COLUMNS, Cells, Grid, Unreadable, check_rows, check_width, tidy
from .errors import FileError
from .sheets import unguarded

DELIMITERS = ",;\t|"
LONGEST_LINE = 100_000
# A short line of ASCII with neither of these has only spaces to lose.
_NEEDS_CARE = re.compile("[\"']")
# Excel keeps leading zeros in a CSV file by writing a cell as ="007".
_FORCED_TEXT = re.compile(r'="([^"]*)"')


def dialects(text: str, name: str, most_rows: int) -> Iterator[Grid]:
    """Yields the text split by each possible separator, or only by the one that Excel's `sep=` line names."""
    check_rows(text.rstrip(f'{DELIMITERS} "\n').count("\n"), name, most_rows)
    named = re.match(r'"?sep=([^"\n])"?[,;\t]*\n', text, re.IGNORECASE)
    for delimiter in named[1] if named else DELIMITERS:
        yield Grid(_rows(text, delimiter, name, most_rows), delimiter=delimiter)


def _rows(text: str, delimiter: str, name: str, most_rows: int) -> Iterator[Cells]:
    mark = re.escape(delimiter)
    space = rf"[^\S\n{mark}]*+"
    # Matches a quoted cell, or else an unquoted one. If that starts with a quote, the quote must close within it.
    cell = re.compile(rf'{space}(?:"((?:[^"]++|"")*+)"{space}|((?:"[^"\n{mark}]*+"|(?!"))[^\n{mark}]*+))({mark}|\n|\Z)')
    start = 0
    for number in range(1, most_rows + 2):
        if start >= len(text):
            return
        end = text.find("\n", start) + 1 or len(text)
        if end - start > LONGEST_LINE:
            raise FileError(
                name,
                say_plural("is longer than {count} character", "is longer than {count} characters", LONGEST_LINE),
                number,
                in_table=True,
            )
        line = text[start:end]
        if len(line) < MOST_COLUMNS and line.isascii() and not _NEEDS_CARE.search(line):
            start = end
            yield number, list(map(str.strip, line.split(delimiter)))
            continue
        if '"' in line:
            cells, end = _quoted_row(text, start, cell, delimiter)
        else:
            cells = (
                line.rstrip(f"\n{delimiter}").split(delimiter) if len(line) > MOST_COLUMNS else line.split(delimiter)
            )
        start = end
        yield number, check_width([_text(one) for one in cells], name, number)


def _quoted_row(text: str, start: int, cell: re.Pattern[str], delimiter: str) -> tuple[list[str], int]:
    cells: list[str] = []
    while found := cell.match(text, start):
        cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
        start = found.end()
        if found[3] != delimiter:
            return cells, start
    return [*cells, Unreadable(say("has a quotation mark that is never closed"))], text.find("\n", start) + 1 or len(
        text
    )


def _text(cell: str) -> str:
    if type(cell) is Unreadable:
        return cell
    cell = tidy(cell)
    if cell[:1] == "=" and (forced := _FORCED_TEXT.fullmatch(cell)):
        return forced[1]
    return unguarded(cell) if "'" in cell else cell
