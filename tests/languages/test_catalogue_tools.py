"""The checks themselves: each must notice the fault that it is for."""

import pytest

from tools.catalogues.faults import faults
from tools.catalogues.found import Bare, Marked
from tools.catalogues.in_python import in_python
from tools.catalogues.in_scripts import as_javascript, in_script
from tools.catalogues.in_templates import in_template
from tools.catalogues.sources import area_of
from tools.catalogues.update import update

SOLD = "Sold {quantity} at {price:$} today"


def source(*sentences):
    return [("exchange_sim/cases/case.py", Marked("exchange", None, (sentence,))) for sentence in sentences]


def translate(folder, french):
    path = folder / "exchange" / "cases.po"
    before, _, after = path.read_text().rpartition('msgstr ""')
    path.write_text(f'{before}msgstr "{french}"{after}')


def only_fault(found, folder):
    (fault,) = faults(found, folder)
    return fault


def test_a_sentence_is_at_fault_until_it_is_translated_and_again_once_it_changes(tmp_path):
    assert "missing" in only_fault(source(SOLD), tmp_path)
    update(source(SOLD), tmp_path)
    assert "not translated" in only_fault(source(SOLD), tmp_path)
    translate(tmp_path, "Vendu {quantity} à {price:$}")
    update(source(SOLD), tmp_path)
    assert list(faults(source(SOLD), tmp_path)) == []
    assert "no longer in the source" in only_fault([], tmp_path)

    reworded = source(SOLD.replace("today", "yesterday"))
    update(reworded, tmp_path)
    assert "fuzzy" in only_fault(reworded, tmp_path)
    assert "Vendu" in (tmp_path / "exchange" / "cases.po").read_text()


@pytest.mark.parametrize(
    ("english", "french"),
    [
        (SOLD, "Vendu {quantity}"),
        (SOLD, "Vendu {quantity} à {price}"),
        (SOLD, "Vendu {quantité} à {price:$}"),
        (SOLD, "Vendu {quantity} à {price:$} }"),
        ("%s was removed", "%s %s"),
        ("%(name)s was removed", "%(nom)s"),
        ("%d were removed", "10 % de %d"),
    ],
)
def test_other_placeholders_are_a_fault(tmp_path, english, french):
    update(source(english), tmp_path)
    translate(tmp_path, french)

    assert "other placeholders" in only_fault(source(english), tmp_path)


def test_unmarked_text_is_a_fault_except_on_the_command_line(tmp_path):
    found = [(path, Bare("No such thing.")) for path in ("webui/seats.py", "webui/cli/commands/start.py")]

    assert only_fault(found, tmp_path).startswith("webui/seats.py: not marked")


def test_python_is_read_for_marked_and_unmarked_sentences():
    found = in_python('''
"""A docstring is not shown."""
say("Sold " "{n}", n=1), sense("a price", "Close"), _("Name"), ngettext("a", "b", 2), say(TABLE[key])
log.error("The disk is full.")
raise ProblemError("reason", "There is no such thing.", say(f"Sold {n}"), f"You have {n} left.")
''')

    assert list(found) == [
        Marked("exchange", None, ("Sold {n}",)),
        Marked("exchange", "a price", ("Close",)),
        Marked("django", None, ("Name",)),
        Marked("django", None, ("a", "b")),
        *map(Bare, ("There is no such thing.", "f'Sold {n}'", "f'You have {n} left.'")),
    ]


def test_templates_are_read_for_marked_and_unmarked_text():
    found = in_template("""
        <h1 class="big">{% translate "It's 5%" %} {{ name }}</h1>{% translate "Close" context "a price" %}
        {% blocktranslate count n=n %}{{ n }} seat{% plural %}{{ n }} seats{% endblocktranslate %}
        <code>curl it</code><img alt="A chart">{% if x %}<p>Hello</p>{% endif %}""")

    assert list(found) == [
        Marked("django", None, ("It's 5%%",)),
        Marked("django", "a price", ("Close",)),
        Marked("django", None, ("%(n)s seat", "%(n)s seats")),
        *map(Bare, ("A chart", "Hello")),
    ]


def test_scripts_are_read_for_marked_and_unmarked_text(tmp_path):
    (path := tmp_path / "Page.tsx").write_text("""
        notify("warning", "Order refused");
        export const Page = ({ side }: { side: string }) => (
          <p class="help" title="a hint" aria-label={tAs("a price", "Close")}>
            it's bare {`(${t("Sold {n}", { n: 1 })})`} {side === "buy" ? t("Bid") : "ask"} {t(`sold ${side}`)}
          </p>
        );""")

    assert list(in_script(as_javascript([path], tmp_path)[path])) == [
        *map(Bare, ("Order refused", "a hint")),
        Marked("browser", "a price", ("Close",)),
        Bare("it's bare "),
        Marked("browser", None, ("Sold {n}",)),
        Marked("browser", None, ("Bid",)),
        *map(Bare, ("ask", "sold ")),
    ]


@pytest.mark.parametrize(
    ("script", "found"),
    [
        ('tn("{count} bid", "{count} bids", n, { a: t("Ask") })', [("{count} bid", "{count} bids"), ("Ask",)]),
        ('tn("{count} bid", `${n} bids`, n)', ["{count} bid", " bids"]),
        ("<p>{`${n} shares`}</p>", [" shares"]),
        ('<p title={ok ? (near && "close by") : name("key")} />', ["close by"]),
        ("""if (ok) /"[/]/.test(a / b) && t('Say "it\\'s"\\u00a0😀')""", [('Say "it\'s"\u00a0😀',)]),
        ('switch (key) { case "Enter": go({ "Content type": key !== "Escape" }) } // t("Comment")', []),
        ('other.t("word")', []),
    ],
)
def test_scripts_are_parsed_whatever_their_syntax(tmp_path, script, found):
    (path := tmp_path / "Page.tsx").write_text(f"export function run() {{ {script}\n}}".replace("<p", "return <p"))

    assert list(in_script(as_javascript([path], tmp_path)[path])) == [
        Bare(one) if isinstance(one, str) else Marked("browser", None, one) for one in found
    ]


def test_a_script_that_cannot_be_parsed_is_not_skipped():
    with pytest.raises(SyntaxError):
        in_script('t("Sold"')


def test_a_sentence_that_gets_a_plural_keeps_its_french_to_be_checked(tmp_path):
    update(source("Sold {n} shares"), tmp_path)
    translate(tmp_path, "Vendu {n} actions")
    marked = in_python('plural("Sold {n} share", "Sold {n} shares", by="n")')
    found = [("exchange_sim/cases/case.py", piece) for piece in marked]
    update(found, tmp_path)

    assert "fuzzy" in only_fault(found, tmp_path)
    assert 'msgstr[1] "Vendu {n} actions"' in (tmp_path / "exchange" / "cases.po").read_text()


@pytest.mark.parametrize(
    ("path", "area"),
    [
        ("static/ticket/Tickets.tsx", "ticket"),
        ("webui/teaching/api/why.py", "teaching"),
        ("exchange_sim/teaching/refusals.py", "refusals"),
        ("exchange_sim/lessons", "lessons"),
        ("templates/base.html", "general"),
    ],
)
def test_text_goes_in_the_catalogue_that_is_named_after_its_folder(path, area):
    assert area_of(path) == area
