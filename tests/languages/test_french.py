"""What the server says to a French reader, and what it leaves alone."""

import json
import re
from decimal import Decimal

import pytest
from django.utils import translation
from websockets.sync.client import connect

from exchange_sim.engine.vocabulary import Reason, RefusalError
from exchange_sim.files.lessons import parse_lesson, shipped_lessons
from exchange_sim.language import say, say_plural, sense, translate
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.worker.live_market import UnrecoverableError
from exchange_sim.worker.messages import Trouble
from tests.runners import Bench
from tests.stack import hear
from tests.web.admin.test_admin import DEFAULTS, ids, symbols
from webui.core.problems import trouble
from webui.teaching.lessons import outline, slide

FRENCH = {"Accept-Language": "fr-CA,fr;q=0.9,en;q=0.8"}


@pytest.fixture
def in_french():
    with translation.override("fr"):
        yield


def language_of(page):
    return re.search(r'<html lang="(\w+)"', page.text)[1]


def test_numbers_and_money_follow_the_language():
    def told():
        return say("{a} {b:$} {c:f} {d}", a=1_234_567, b=-12_345_050, c=Decimal("2.5"), d="BNK.A, 9.90")

    assert told() == "1,234,567 -$1,234.505 2.5 BNK.A, 9.90"
    with translation.override("fr"):
        assert told() == "1\u00a0234\u00a0567 -1\u00a0234,505\u00a0$ 2,5 BNK.A, 9.90"


@pytest.mark.parametrize(
    ("quantity", "english", "french"),
    [
        (0, "0 shares", "0 action"),
        (1, "1 share", "1 action"),
        (-2, "-2 shares", "-2 actions"),
        (Decimal("1.5"), "1.5 shares", "1,5 action"),
        (2, "2 shares", "2 actions"),
        (1_000_000, "1,000,000 shares", "1\u00a0000\u00a0000 actions"),
    ],
)
def test_each_language_has_its_own_rule_for_plurals(quantity, english, french):
    assert say_plural("{count} share", "{count} shares", quantity) == english
    with translation.override("fr"):
        assert say_plural("{count} share", "{count} shares", quantity) == french


def test_a_refusal_agrees_with_its_count():
    refusal = RefusalError(Reason.OVER_LIMIT, "", "rate", limit=1)

    assert why_refused(refusal) == "Too fast: the limit is 1 order a second."
    with translation.override("fr"):
        assert why_refused(refusal).endswith("1 ordre par seconde.")


@pytest.mark.parametrize("language", ["en", "fr"])
def test_text_that_the_catalogue_lacks_stays_as_it_is(language):
    with translation.override(language):
        assert (translate(""), translate("{0} {{"), say(sense("a sense", "Nobody"))) == ("", "{0} {{", "Nobody")


def test_a_shipped_lesson_is_translated_and_an_uploaded_one_is_not(in_french):
    shipped = shipped_lessons()["opening-auction"]
    uploaded = parse_lesson(shipped.text.replace("summary: ", "summary: Mine. "), "mine.yaml")

    assert outline(shipped).title == "L’enchère d’ouverture"
    assert slide(shipped, 4).question.choices == ["9,99", "10,00", "10,02", "10,04"]
    assert outline(uploaded).title == "The opening auction"
    assert slide(uploaded, 4).question.text.startswith("With this order in")


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("damage", "english", "french"),
    [
        (lambda round_: round_.entries.update(events="[]"), "no longer gives", "ne donne plus les mêmes événements."),
        (lambda round_: round_.checkpoints.update(format=999), "is missing", "ou vient d’une version plus récente."),
    ],
)
def test_the_workers_reason_for_a_pause_is_kept_in_english_and_told_in_french(in_french, damage, english, french):
    bench = Bench()
    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    damage(bench.round)

    with pytest.raises(UnrecoverableError, match=english) as raised:
        bench.restart()
    assert trouble(Trouble(str(raised.value))).why.endswith(french)


def test_the_browser_chooses_until_the_switch_is_used(stack):
    visitor = stack.visitor(**FRENCH)
    assert language_of(stack.visitor(**{"Accept-Language": "de"}).get("/")) == "en"

    for path in ("/lessons/?a=1", "/admin/login/", "/nothing/"):
        for language in ("fr", "en"):
            page = visitor.get(path)
            assert language_of(page) == language
            switch = re.search(r'class="language" lang="\w+" href="([^"]+)"', page.text)[1]
            assert visitor.get(switch).headers["Location"] == path


@pytest.mark.parametrize("elsewhere", ["https://example.com/", "//example.com/", "/\\example.com", "/a\nb", ""])
def test_the_switch_leads_only_to_this_site(stack, elsewhere):
    assert stack.visitor().get("/language/fr/", params={"next": elsewhere}).headers["Location"] == "/"


def test_an_api_error_changes_only_its_sentence(market):
    order = {"side": "buy", "quantity": 100, "price": "9,905"}
    ada = market.join()
    assert "9.905 ou 9905" in ada.http.post("/api/orders", json=order, headers=FRENCH).json()["why"]

    english, french = (
        ada.http.post("/api/orders", json=order | {"price": "9.905"}, headers=headers).json()
        for headers in ({}, FRENCH)
    )
    assert english["why"].startswith("$9.905 is between two ticks")
    assert french["why"].startswith("9,905\u00a0$ tombe entre deux échelons")
    assert french | {"why": ""} == english | {"why": ""}


def test_each_socket_hears_of_one_fill_in_its_own_language(stack, market):
    ada, ben = market.join("Ada"), market.join("Ben")
    headers = {"Authorization": f"Bearer {ada.token}", **FRENCH}
    address = f"ws://127.0.0.1:{stack.port}/ws/{market.code}/"
    with connect(address, additional_headers=headers, proxy=None) as french, ada.socket() as english:
        hear(french, "overview"), hear(english, "overview")
        ben.sell(1_000, "10.00")
        french.send(json.dumps({"side": "buy", "quantity": "1 000", "price": "10,00"}))
        fills = [hear(one, "statement", lambda told: told["fills"])["fills"][0] for one in (french, english)]

        assert "a été exécuté pour 1\u00a0000 à 10,00\u00a0$ contre votre ordre d’achat" in fills[0]["why"]
        assert "traded 1,000 at $10.00 with your buy order" in fills[1]["why"]
        assert fills[0] | {"why": ""} == fills[1] | {"why": ""}
        # One refusal comes from the web process, and the other from the worker.
        for message, why in (("[]", "Envoyez un seul objet"), ('{"action": "cancel", "id": "x"}', "Cet ordre n’est")):
            french.send(message)
            assert hear(french, "answer", lambda answer: not answer["ok"])["why"].startswith(why)


def test_an_instructors_words_stay_as_written_and_a_cases_headline_is_translated(market):
    ada = market.join()
    market.instructor.do("news", headline="Trading is halted", body="Nobody")
    market.instructor.do("news", headline="Fern Therapeutics unveils a new logo")
    market.instructor.do("pause", why="Time passes")

    news = ada.http.get("/api/market", headers=FRENCH).json()["statement"]["bulletin"]["news"]
    assert [(item["headline"], item["body"]) for item in news] == [
        ("Trading is halted", "Nobody"),
        ("Fern Therapeutics dévoile un nouveau logo", ""),
    ]
    refusal = ada.http.post("/api/orders", json={"side": "buy", "quantity": 100}, headers=FRENCH)
    assert refusal.json()["why"].startswith("Le marché est en pause («\u00a0Time passes\u00a0»)")


def test_the_admin_reads_a_decimal_comma_and_asks_about_what_is_ambiguous(stack, market):
    path = f"/admin/exchange/symbol/{ids(stack, market)[1]}/change/"

    for typed, why in (("9,900", "could be 9.9 or 9900"), ("9,9,0", "is not a number")):
        assert why in stack.admin.submit(path, **DEFAULTS | {"previous_close": typed}).text
    assert "Enter a whole number" in stack.admin.submit(path, **DEFAULTS | {"board_lot": "100,5"}).text
    assert stack.admin.submit(path, **DEFAULTS | {"previous_close": "9,90", "board_lot": "1 000"}).status_code == 302
    assert (symbols(market)["XYZ"]["previous_close"], symbols(market)["XYZ"]["lot"]) == ("9.90", 1_000)
