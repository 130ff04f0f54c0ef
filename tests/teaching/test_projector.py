from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files.lessons import shipped_lessons
from tests.stack import Trader, eventually

BROKER_PRIORITY = "ALDR gets 500 · CEDR gets 1,000"
BY_TIME = "ALDR gets 1,000 · BRCH gets 500"
AHEAD = (
    "CEDR's buy order traded 1,000 at $9.90 ahead of ALDR's older order "
    "because CEDR's sell order is also from member CEDR"
)


def post(person, path, **body):
    return person.http.post(f"/api/projector{path}", json=body)


def done(person, path, **body):
    response = post(person, path, **body)
    assert response.status_code == 200, response.text
    return response.json()


def bids(person):
    return [(slot.get("member"), slot["quantity"]) for row in person.book()["bids"] for slot in row["slots"]]


def vote(student, label):
    poll = student.get("/poll")["poll"]
    return student.http.post("/api/poll/answer", json={"poll": poll["id"], "choice": poll["choices"].index(label)})


def test_a_class_votes_on_a_held_order_and_sees_it_under_other_rules(market):
    ada, ben, teacher = market.join("Ada"), market.join("Ben"), market.instructor
    assert done(teacher, "/lesson", lesson="broker-priority") == {"warnings": []}
    teacher.do("pause", why="Think")
    done(teacher, "/held/poll")
    vote(ada, BROKER_PRIORITY)
    vote(ben, BY_TIME)

    before = teacher.get("/projector")["held"]["poll"]
    assert before["answered"] == 2
    assert not {"counts", "right", "explanation"} & {*before, *ada.get("/poll")["poll"]}
    assert teacher.http.post("/api/poll/reveal").status_code == 409
    assert bids(ada) == [("ALDR", 1000), ("BRCH", 600), ("CEDR", 1000)]

    done(teacher, "/held/release")
    poll = done(teacher, "/held/release")["held"]["poll"]

    assert bids(ada) == [("ALDR", 500), ("BRCH", 600)]
    assert ada.get("/market")["frame"]["header"]["round"]["why"] == "Think"
    assert poll["choices"][poll["right"]] == BROKER_PRIORITY
    assert [one.get("/poll")["poll"]["score"] for one in (ada, ben)] == [[1, 1], [0, 1]]
    fills = teacher.get("/projector/held/fills", rules="price-time")
    assert fills["outcome"] == BROKER_PRIORITY
    # Other tests on this stack may have saved rule sets for the same instructor.
    earlier = [f"saved:{one['id']}" for one in teacher.get("/saved-rule-sets")["rule_sets"]]
    assert [one["rules"] for one in fills["others"]] == [name for name in RULE_SETS if name != "tsx"] + earlier
    assert {"rules": "price-time", "outcome": BY_TIME, "differs": True} in fills["others"]
    assert [line["print"]["buyer"] for line in fills["act"]["lines"] if "print" in line] == ["ALDR", "BRCH"]
    assert fills["difference"]["fill"] == 1
    assert fills["difference"]["happened"].startswith(AHEAD)
    assert fills["difference"]["supposed"].startswith("ALDR's buy order traded 1,000")
    assert "oldest remaining order" in fills["act"]["lines"][2]["text"]

    kept = teacher.http.post("/api/saved-rule-sets", json={"name": "For the vote", "rules": "price-time"}).json()
    [saved] = (one for one in kept["rule_sets"] if one["name"] == "For the vote")
    own = teacher.get("/projector/held/fills", rules=f"saved:{saved['id']}")
    teacher.http.delete(f"/api/saved-rule-sets/{saved['id']}")
    assert own["act"] == fills["act"]

    teacher.http.delete("/api/projector/held")
    assert (teacher.get("/projector")["held"], ada.get("/poll")["poll"]) == (None, None)


def test_each_student_reads_a_held_orders_question_in_their_own_language(market):
    ada, teacher = market.join(), market.instructor
    ada.http.headers["Accept-Language"] = "fr"
    done(teacher, "/lesson", lesson="broker-priority")
    done(teacher, "/held/poll")
    english = done(teacher, "/held/release")["held"]["poll"]

    french = ada.get("/poll")["poll"]

    assert english["explanation"] == [f"{BROKER_PRIORITY}. {AHEAD}."]
    assert french["explanation"][0].startswith(f"{french['choices'][french['right']]}. L’ordre")
    assert "1\u00a0000" in french["explanation"][0]
    assert "9,90\u00a0$" in french["act"]["title"]


def test_the_answer_is_what_traded_when_the_book_has_moved(market):
    ada, teacher = market.join("Ada"), market.instructor
    done(teacher, "/lesson", lesson="broker-priority")
    done(teacher, "/held/poll")
    vote(ada, BROKER_PRIORITY)
    ada.buy(200, "9.91", anonymous=True)

    poll = done(teacher, "/held/release")["held"]["poll"]

    assert poll["choices"][poll["right"]] == "Something else"
    assert poll["explanation"][0].startswith(f"An anonymous order gets 200 · ALDR gets 300 · CEDR gets 1,000. {AHEAD}")
    assert ada.get("/poll")["poll"]["score"] == [0, 0]
    assert vote(ada, "Something else").status_code == 409


def test_the_class_is_asked_again_only_if_the_answer_has_changed(market):
    ada, teacher = market.join(), market.instructor
    done(teacher, "/lesson", lesson="broker-priority")
    first = done(teacher, "/held/poll")["held"]
    ada.buy(100, "9.80")
    assert done(teacher, "/held/poll")["held"]["poll"]["id"] == first["poll"]["id"]

    ada.buy(1_500, "9.91", anonymous=True)
    assert teacher.get("/projector")["held"]["moved"]
    assert not done(teacher, "/held/poll")["held"]["moved"]
    vote(ada, "An anonymous order gets 1,500")
    done(teacher, "/held/release")

    assert ada.get("/poll")["poll"]["score"] == [1, 1]


def test_hidden_orders_and_names_are_shown_only_with_xray(market):
    ada, teacher = market.join("Ada Lovelace"), market.instructor
    ada.buy(7_700, "9.90", display=100, anonymous=True)
    done(teacher, "/held", side="sell", quantity=300, price="9.90", member="MAPL")
    shown = [done(teacher, "/held/poll"), ada.get("/poll"), done(teacher, "/held/release")]
    shown += [teacher.get("/projector/held/fills", **rules) for rules in ({}, {"rules": "price-time"})]

    for act in (shown[1]["poll"]["act"], shown[3]["act"], shown[4]["act"]):
        assert ada.member not in str(act)
        assert "'reserve':" not in str(act["frames"])
    assert not any(secret in str(shown) for secret in ("Lovelace", "7700", "7600", "7,700", "your "))
    assert f"Ada Lovelace ({ada.member})" in str(teacher.get("/projector/held/fills", xray=True))


def test_loading_asks_before_it_cancels_orders_or_stops_bots(market):
    ada, teacher = market.join(), market.instructor
    ada.buy(100, "9.00")
    teacher.do("bot", name="maker", kind="market_maker", symbol="XYZ")

    orders, bots = done(teacher, "/lesson", lesson="pro-rata")["warnings"]

    assert (orders, bots[:16]) == ("1 open order will be cancelled.", "1 bot trades XYZ")
    assert len(ada.get("/orders", status="open")["orders"]) == 1

    done(teacher, "/lesson", lesson="broker-priority", confirmed=True)

    assert bids(ada) == [("ALDR", 1000), ("BRCH", 600), ("CEDR", 1000)]
    assert teacher.get("/market")["xray"]["console"]["bots"] == []
    assert done(teacher, "/bots")["stopped_bots"] == 0
    assert [bot["name"] for bot in teacher.get("/market")["xray"]["console"]["bots"]] == ["maker"]
    teacher.do("remove_bot", name="maker")


def test_a_lesson_starts_a_new_market_and_its_bots_leave_the_book_alone(stack, market):
    made = market.instructor.http.post("/api/markets", json={"case": "open", "minutes": 5}).json()
    teacher = Trader(stack, made["code"], made["token"])

    warnings = done(teacher, "/lesson", lesson="broker-priority")["warnings"]
    assert [warning[:16] for warning in warnings] == ["6 bots trade XYZ", "The round will s"]
    done(teacher, "/lesson", lesson="broker-priority", confirmed=True)

    assert teacher.get("/market/status")["round"]["paused_at"] is None
    assert bids(teacher) == [("ALDR", 1000), ("BRCH", 600), ("CEDR", 1000)]
    teacher.http.patch("/api/market/settings", json={"archived": True})


def test_a_lessons_book_is_marked_at_the_last_sale_unless_the_round_is_scored(stack):
    def mark_after_a_sale(**round_settings):
        market = stack.new_market()
        market.instructor.do("round", **round_settings)
        done(market.instructor, "/lesson", lesson="broker-priority")
        market.join().sell(200)
        return market.instructor.get("/books")["symbols"][0]["mark"]

    assert (mark_after_a_sale(), mark_after_a_sale(close_out="value")) == ("9.90", "10.00")


def arrived(teacher):
    return eventually(lambda: (sent := unlimited(post(teacher, "/held/release"))) and sent.json()["held"]["arrived"])


def fills(teacher, **rules):
    return eventually(lambda: unlimited(teacher.http.get("/api/projector/held/fills", params=rules))).json()


def test_each_lessons_book_trades_in_a_live_market_as_it_does_in_the_lesson(stack):
    teacher, refused, shown = stack.new_market(previous_close="56.40").instructor, [], {}
    for slug, lesson in shipped_lessons().items():
        response = eventually(lambda: unlimited(post(teacher, "/lesson", lesson=slug, confirmed=True)))  # noqa: B023
        if response.status_code != 200:
            refused.append((slug, response.json()["why"]))
            continue
        step = min(index for index in lesson.answers if lesson.scenario.steps[index].question.ask != "result")
        told = [line.print for line in lesson.scenario.run(step + 1).act(step).lines if line.print]
        arrived(teacher)
        shown[slug] = fills(teacher)
        live = [line["print"] for line in shown[slug]["act"]["lines"] if "print" in line]
        assert [(one["quantity"], one["rule"]) for one in live] == [(one.quantity, one.rule) for one in told], slug

    bookless = ("find-the-manipulator", "rounding", "special-dividends")
    assert refused == [(slug, "This lesson has no single book to load.") for slug in bookless]
    assert shown["crosses"]["outcome"] == "The cross's own client gets 1,700 · CEDR gets 300"
    assert shown["batch-auctions"]["outcome"] == "ALDR gets 200 · BRCH gets 100 · CEDR gets 100"
    by_time = {slug: one["outcome"] for slug in shown for one in shown[slug]["others"] if one["rules"] == "price-time"}
    assert by_time["batch-auctions"] == "ALDR gets 200 · BRCH gets 200"
    assert (shown["speed-bump"]["outcome"], by_time["speed-bump"]) == ("BRCH gets 500", "ALDR gets 500 · BRCH gets 500")
    assert len(shown["opening-auction"]["act"]["frames"]) == 4
    assert teacher.book()["halted"], "The last lesson trips the circuit breaker."


def test_only_lessons_with_a_book_are_offered(stack, market):
    bid = "{id: a, side: buy, quantity: 100, price: 9.99}"
    own = [f"title: With a book\nsteps: [{bid}]", "title: Without a book\nsteps: [{action: halt}]"]
    slugs = [market.instructor.http.post("/api/own-lessons", content=text).json()["slug"] for text in own]

    page = stack.admin.get(f"/m/{market.code}/projector/").text
    for slug in slugs:
        market.instructor.http.delete(f"/api/own-lessons/{slug}")

    assert [f'"{slug}"' in page for slug in (*slugs, "circuit-breaker", "rounding")] == [True, False, True, False]


def test_an_opening_and_a_cross_of_ones_own_are_kept_to_step_through(market):
    ada, teacher = market.join(), market.instructor
    teacher.do("halt")
    ada.buy(300, "10.00")
    done(teacher, "/orders", side="sell", quantity=200, price="10.00", member="MAPL")

    assert done(teacher, "/opening")["held"]["auction"]
    assert teacher.get("/projector/held/fills")["outcome"] == f"{ada.member} gets 200 · MAPL gets 200"

    done(teacher, "/held", action="cross", quantity=500, price="10.00", member=ada.member)
    done(teacher, "/held/poll")
    vote(ada, f"The cross's own client gets 400 · {ada.member} gets 100")
    done(teacher, "/held/release")
    assert ada.get("/poll")["poll"]["score"] == [1, 1]
    assert post(teacher, "/held", action="halt").json()["field"] == "action"


def test_rewind_names_an_instructors_orders_by_their_members(market):
    teacher = market.instructor
    teacher.buy(100, "10.00", member="ALDR")
    teacher.sell(100, "10.00", member="BRCH")

    act = teacher.get("/history/moment", trade=1)["act"]

    assert act["lines"][0]["text"] == "BRCH: sell 100 at $10.00"
    assert act["lines"][1]["text"].startswith("ALDR's buy order traded 100 at $10.00 with BRCH's sell order")
    assert act["frames"][0]["mine"] == []


def unlimited(response):
    return response if response.status_code != 429 else None


def test_an_order_in_a_long_speed_bump_closes_the_vote_and_arrives_later(market):
    ada, teacher = market.join(), market.instructor
    done(teacher, "/lesson", lesson="broker-priority")
    teacher.do("rules", rules={"base": "tsx", "delay_ms": [300, 300]})
    done(teacher, "/held/poll")

    assert not done(teacher, "/held/release")["held"]["arrived"]
    assert vote(ada, BY_TIME).status_code == 409

    poll = eventually(lambda: (held := done(teacher, "/held/release")["held"])["arrived"] and held["poll"])
    assert poll["choices"][poll["right"]] == BROKER_PRIORITY
    assert bids(ada) == [("ALDR", 500), ("BRCH", 600)]


def test_what_cannot_be_done_is_refused_and_loses_nothing(market):
    ada, teacher = market.join(), market.instructor
    order = {"side": "buy", "quantity": 100, "price": "9.90"}
    paths = ("/lesson", "/bots", "/orders", "/held", "/held/poll", "/held/release")
    refused = [post(ada, path) for path in paths] + [ada.http.delete("/api/projector/held")]
    refused += [ada.http.get(f"/api/{path}") for path in ("projector", "projector/held/fills", "market/status")]
    assert {response.status_code for response in refused} == {403}

    assert post(teacher, "/held/release").status_code == 404
    for field, value in (("price", "9.905"), ("member", "NOPE"), ("symbol", "NOPE"), ("quantity", 0)):
        assert post(teacher, "/held", **order | {field: value}).json()["field"] == field
    teacher.do("list", settings={"symbol": "MOSS", "previous_close": "0.42"})
    assert post(teacher, "/lesson", lesson="broker-priority", symbol="MOSS").json()["field"] == "symbol"

    ada.buy(100, "9.00", duration="gtc")
    done(teacher, "/held", **order)
    done(teacher, "/held/poll")
    teacher.do("close")
    assert done(teacher, "/lesson", lesson="broker-priority")["warnings"][0].startswith("The market is closed")
    assert post(teacher, "/held/release").json()["reason"] == "wrong_phase"
    assert vote(ada, "Something else").status_code == 200
    assert bids(ada) == [(ada.member, 100)]

    teacher.do("next_day")
    assert done(teacher, "/held/release")["held"]["arrived"]
    teacher.http.post("/api/market/reset")
    assert (teacher.get("/projector")["held"], ada.get("/poll")["poll"]) == (None, None)
