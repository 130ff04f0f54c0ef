"""Slips in a lesson's file: each is refused on its own line, with how to mend it."""

import pytest

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import parse_lesson

LESSON = """\
title: Who trades first
steps:
  - {id: a, side: buy, quantity: 100, price: 9.90, note: A bid}
  - {id: b, side: buy, quantity: 100, price: 9.90}
  - id: s
    side: sell
    quantity: 100
    note: "A seller comes"
    question:
      text: Whose bid trades?
      choices: [a, b]
      labels: [Older, Newer]
      explain: "Time decides"
"""
QUESTION = "Whose bid trades?"
COLON = "a colon inside text needs quotes around the whole text"
INDENT = "check the indentation"


@pytest.mark.parametrize(
    ("old", "new", "line", "advice"),
    [
        (QUESTION, "Who trades: a or b?", 10, COLON),
        (QUESTION, "Choose one:", 10, COLON),
        (QUESTION, "Qui négocie\xa0: a ou b?", 10, COLON),
        (QUESTION, 'Who is "first": a or b? It\'s 9:30', 10, COLON),
        ("Who trades first", "Lesson 1: priority", 1, COLON),
        ("[Older, Newer]", "[a: older, b: newer]", 12, COLON),
        ("A bid", "First: a bid", 3, "quotes around text with a colon"),
        ("A bid", "A bid, which waits", 3, "inside braces a comma ends a value"),
        ("a, side", "a side", 3, "one comma between entries"),
        ("a, side", "a,, side", 3, "one comma between entries"),
        ("    side: sell", "\tside: sell", 6, "is indented with a tab"),
        ("    side: sell", "  \tside: sell", 6, "is indented with a tab"),
        ("    side: sell", "     side: sell", 6, INDENT),
        ("    side: sell", "   side: sell", 6, INDENT),
        ("    side: sell", "  side: sell", 6, INDENT),
        ("  - {id: b", "   - {id: b", 4, INDENT),
        ("  - {id: b", " - {id: b", 4, INDENT),
        ("      choices", "     choices", 11, INDENT),
        ("title", " title", 2, INDENT),
        ('comes"', "comes", 8, 'is not closed; add "'),
        ('decides"', "decides", 13, 'is not closed; add "'),
        (QUESTION, "'Whose bid trades?", 10, "is not closed; add '"),
        (QUESTION, '"Best" bid?', 10, "text goes on after its closing quote"),
        (QUESTION, "'Who's first?'", 10, "text goes on after its closing quote"),
        ("A bid}", "A bid", 3, "is not closed; add }"),
        ("A bid}", "A bid,", 3, "is not closed; add }"),
        ("[a, b]", "[a, b", 11, "is not closed; add ]"),
        ("A bid}", "A bid}}", 3, "the } here is one too many"),
        ("A bid}", "A bid},", 3, "the , here is one too many"),
        *((QUESTION, f"{mark}Whose bid?", 10, f"starts with {mark} needs quotes") for mark in "*%@`>|!"),
        *(("A bid", f"{mark}A bid", 3, f"starts with {mark} needs quotes") for mark in "*%@"),
        (QUESTION, "**Whose** bid?", 10, "starts with * needs quotes"),
        (QUESTION, "*Whose", 10, "starts with * needs quotes"),
        (QUESTION, "- Whose bid?", 10, "starts with - needs quotes"),
        (QUESTION, "[Easy] Whose bid?", 10, "starts with [ needs quotes"),
        (QUESTION, "[To do]", 10, "starts with [ needs quotes"),
        (QUESTION, "# of shares?", 10, "a # starts a comment"),
        (QUESTION, "Does order #1 trade?", 10, "a # starts a comment"),
        ("A bid", "Bid #1", 3, "a # starts a comment"),
        (QUESTION, "“Who trades: a or b?”", 10, "curly quotation marks"),
        ("A bid", "“A bid, which waits”", 3, "curly quotation marks"),
        ("side: sell", "side: “sell”", 6, "curly quotation marks"),
        ('"A seller comes"', '"A seller comes”', 8, "is not closed"),
        ("side: sell", "side:sell", 6, "put a space after the colon"),
        ("id: s", "id:s", 5, "put a space after the colon"),
        ("b, side: buy", "b, side:buy", 4, "put a space after the colon"),
        ("side: sell", "side sell", 6, "start this line with a key and a colon"),
        ("  - {id: b", "  -{id: b", 4, "a plain hyphen and a space"),
        ("  - {id: b", "  – {id: b", 4, "a plain hyphen and a space"),
        ('    note: "A seller', '    id: t\n    note: "A seller', 8, "put a hyphen before it"),
        ("A seller comes", "See C:\\lessons", 8, "write a backslash twice"),
        ("title", "```yaml\ntitle", 1, "delete this line of backticks"),
        ("A seller", "A\x0bseller", 8, "invisible character U+000B"),
    ],
)
def test_a_slip_is_refused_with_its_line_and_its_remedy(old, new, line, advice):
    with pytest.raises(FileError) as refusal:
        parse_lesson(LESSON.replace(old, new, 1), "mine")

    assert str(refusal.value).startswith(f"mine, line {line}: ")
    assert advice in str(refusal.value)


def test_keys_that_are_not_indented_under_their_question_are_told_so():
    with pytest.raises(FileError, match=f"line 10: text: .*{INDENT}"):
        parse_lesson(LESSON.replace("\n      ", "\n    "), "mine")


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ('"Who trades: #1, or *b*?"', "Who trades: #1, or *b*?"),
        ("Who is “first” at 9:30?  # to do: reword", "Who is “first” at 9:30?"),
        (">\n        Who trades: #1\n        or b?", "Who trades: #1 or b?"),
    ],
)
def test_text_that_is_written_well_is_kept_whole(written, read):
    assert parse_lesson(LESSON.replace(QUESTION, written), "mine").scenario.steps[2].question.text == read


def test_a_fault_of_meaning_gets_no_advice_on_yaml():
    with pytest.raises(FileError, match=r"line 6: side: 'up' is not one of: buy, sell$"):
        parse_lesson(LESSON.replace("side: sell", "side: up"), "mine")
