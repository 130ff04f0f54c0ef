TYPED = {"text": "Is <b>speed</b> fair?", "choices": ["Yes", "No", "{it} depends"]}


def post(person, path, **body):
    return person.http.post(f"/api/poll{path}", json=body)


def vote(student, choice):
    post(student, "/answer", poll=student.get("/poll")["poll"]["id"], choice=choice).raise_for_status()


def test_a_typed_question_is_scored_only_if_it_has_a_right_answer_and_counts(market):
    ada, ben, teacher = market.join("Ada"), market.join("Ben"), market.instructor
    post(teacher, "/typed", **TYPED, right=1)
    vote(ada, 1)
    asked = ada.get("/poll")["poll"]
    assert (asked["text"], asked["choices"], asked["act"]) == (*TYPED.values(), None)
    assert not {"right", "counts"} & {*asked, *teacher.get("/poll")["poll"]}
    assert post(teacher, "/reveal?right=0").status_code == 409
    post(teacher, "/reveal")
    assert [(one.get("/poll")["poll"].get("skipped"), one.get("/poll")["poll"]["score"]) for one in (ada, ben)] == [
        (None, [1, 1]),
        (1, [0, 0]),
    ]

    post(teacher, "/typed", **TYPED)
    vote(ada, 2)
    opinion = post(teacher, "/reveal").json()["poll"]
    assert (opinion["counts"], opinion["scored"], "right" in opinion) == ([0, 0, 1], False, False)
    assert ada.get("/poll")["poll"]["score"] == [1, 1]
    teacher.http.patch(f"/api/polls/{opinion['id']}", json={"scored": True}).raise_for_status()
    assert ada.get("/poll")["poll"]["score"] == [2, 2]

    post(teacher, "/typed", **TYPED)
    vote(ada, 2)
    assert post(teacher, "/reveal?right=3").status_code == 400
    post(teacher, "/reveal?right=0")
    assert ada.get("/poll")["poll"]["score"] == [2, 3]


def test_the_instructor_alone_unticks_past_questions(stack, market):
    ada, teacher, page = market.join("Ada"), market.instructor, f"/m/{market.code}/polls/"
    ids = []
    for _ in range(2):
        ids.append(post(teacher, "/typed", **TYPED, right=0).json()["poll"]["id"])
        vote(ada, 0)
        post(teacher, "/reveal")
    assert "Is &lt;b&gt;speed" in stack.admin.get(page).text
    assert stack.new_market().instructor.http.patch(f"/api/polls/{ids[0]}", json={"scored": False}).status_code == 404

    stack.admin.submit(page, listed=ids[0])

    assert ada.get("/poll")["poll"]["score"] == [1, 1]


def test_the_engine_answers_questions_about_the_displayed_book_and_sends_nothing(market):
    ada, teacher = market.join("Ada"), market.instructor
    assert post(teacher, "/book", ask="spread").status_code == 409
    teacher.buy(300, "9.90", member="ALDR")
    teacher.buy(300, "9.90", member="CEDR")
    teacher.buy(300, "9.88", member="BRCH")
    teacher.sell(300, "9.95", member="BRCH")
    teacher.buy(5_000, "9.92", member="BRCH", dark=True)
    order, book, answers = {"side": "sell", "member": "CEDR"}, ada.book(), []

    for body in (
        {"ask": "spread"},
        {"ask": "best_bid"},
        {"ask": "best_ask"},
        {"ask": "allocation", "quantity": 400, **order},
        {"ask": "last_price", "quantity": 700, **order},
    ):
        post(teacher, "/book", **body).raise_for_status()
        assert "9.92" not in str(ada.get("/poll")["poll"]["act"])
        poll = post(teacher, "/reveal").json()["poll"]
        answers.append(poll["choices"][poll["right"]])

    assert answers == ["$0.05", "$9.90", "$9.95", "ALDR gets 100 · CEDR gets 300", "$9.88"]
    assert ada.book() == book


def test_bad_unplanned_questions_are_refused(market):
    refusals = [
        ("/typed", TYPED | {"text": " "}, "text"),
        ("/typed", TYPED | {"text": "x" * 501}, "text"),
        ("/typed", TYPED | {"choices": ["Yes"]}, "choices"),
        ("/typed", TYPED | {"choices": ["Yes", "Yes "]}, "choices"),
        ("/typed", TYPED | {"right": 3}, "right"),
        ("/typed", TYPED | {"symbol": "NOPE"}, "symbol"),
        ("/book", {"ask": "allocation"}, "quantity"),
        ("/book", {"ask": "allocation", "quantity": -5}, "quantity"),
        ("/book", {"ask": "allocation", "quantity": 100, "member": "NOPE"}, "member"),
    ]

    assert [post(market.instructor, path, **body).json()["field"] for path, body, _ in refusals] == [
        field for _, _, field in refusals
    ]
    assert market.instructor.get("/poll") == {"poll": None}
