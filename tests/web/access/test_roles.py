"""Every route and every socket message, as a student, the market's instructor, another market's, and a stranger.

The routes are read from the server itself, so a new one is tested at once, and is taken to be for instructors
until it is listed here.
"""

import json
import re

import pytest
from django.urls import get_resolver
from msgspec import inspect

from exchange_sim.views.plain import fields_of, required
from exchange_sim.worker.signing import ACTIONS
from tests.stack import hear

PUBLIC = """
    POST /join; GET /rule-sets; GET /cases; GET /lessons; GET /lessons/{slug}; GET /lessons/{slug}/steps/{step};
    POST /scenarios/play; POST /scenarios/compare; POST /scenarios/write; POST /scenarios/read; GET /adjustments;
    POST /scenarios/markets; POST /practice/{topic}/{seed}
"""
FOR_STUDENTS = """
    GET /market; GET /books; GET /trades; GET /fills; GET /positions; GET /bulletin; GET /role;
    GET /experiment; GET /leaderboard; GET /results;
    GET /round; GET /orders; POST /orders; DELETE /orders; POST /commands; POST /preview;
    GET /orders/{order_id}; PATCH /orders/{order_id}; DELETE /orders/{order_id}; GET /orders/{order_id}/why;
    GET /keys; POST /keys; DELETE /keys/{key_id}; GET /trades/{number}/why;
    GET /history; GET /history/moment; GET /poll; POST /poll/answer;
    GET /clearing; GET /corporate-actions; GET /confirmations; GET /unsettled; GET /score-adjustments
"""
# These take the session of a course's student, and no key. Each feature tests its own with a classmate.
FOR_A_COURSES_STUDENTS = """
"""
STUDENT_PAGES = {"", "results/", "rewind/", "clearing/", "clearing/unsettled.csv"}
STUDENT_ACTIONS = {
    *("order", "amend", "cancel", "cross", "intent", "distribution", "bust", "correct", "consent"),
    *("connect", "disconnect", "participate", "answer_tender", "exercise"),
}
NAMES = {"sheet": "trades", "kind": "csv", "slug": "none", "account": "t0"}


def listed(routes):
    return {tuple(route.split()) for route in routes.split(";") if route.strip()}


def example(schema, schemas):
    """The least that passes a schema, so that a request gets as far as the question of who sent it."""
    if "$ref" in schema:
        return example(schemas[schema["$ref"].rpartition("/")[2]], schemas)
    if options := schema.get("anyOf") or schema.get("oneOf"):
        return example(options[0], schemas)
    if schema.get("type") == "object":
        return {name: example(schema["properties"][name], schemas) for name in schema.get("required", ())}
    return schema.get("enum", [{"integer": 1, "boolean": True, "array": []}.get(str(schema.get("type")), "1")])[0]


@pytest.fixture(scope="module")
def outsider(stack):
    """Signed in, and the instructor of a market of their own."""
    visitor = stack.new_instructor()
    fields = {"name": "Theirs", "rules": "tsx", "cash": 0, "shares": 0}
    assert visitor.submit("/markets/new/quiet/", **fields).status_code == 302
    return visitor


def test_every_route_of_the_api(stack, market, outsider):
    description = stack.visitor().get("/api/openapi.json").json()
    schemas, student, stranger = description["components"]["schemas"], market.join().http, stack.visitor()
    owner = stack.new_market().instructor.http
    refused, open_to_all, kept_from_owner = set(), set(), set()
    for template, operations in description["paths"].items():
        path = re.sub(r"\{(\w+)\}", lambda name: NAMES.get(name[1], "1"), template)
        for method, operation in operations.items():
            route = method.upper(), template.removeprefix("/api")
            needed = [one for one in operation.get("parameters", ()) if one["in"] == "query" and one.get("required")]
            body = operation.get("requestBody", {}).get("content", {}).get("application/json")
            request = {"params": {one["name"]: example(one["schema"], schemas) for one in needed}}
            request |= {"json": example(body["schema"], schemas)} if body else {}
            ours = [{"X-Market": market.code, "X-As": role} for role in ("instructor", "student")]

            strangers = {
                visitor.request(method, path, headers=headers, **request).status_code
                for visitor in (stranger, outsider)
                for headers in ours
            }
            statuses = [visitor.request(method, path, **request).status_code for visitor in (student, owner)]

            assert max(*strangers, *statuses) < 500, route
            for found, answered in (
                (open_to_all, strangers != {401}),
                (refused, statuses[0] == 403),
                (kept_from_owner, statuses[1] in (401, 403)),
            ):
                if answered:
                    found.add(route)

    every = {
        (method.upper(), path.removeprefix("/api")) for path, ways in description["paths"].items() for method in ways
    }
    assert open_to_all == listed(PUBLIC)
    assert every - refused == listed(PUBLIC) | listed(FOR_STUDENTS)
    assert kept_from_owner == {("POST", "/poll/answer")} | listed(FOR_A_COURSES_STUDENTS)


def pages_of_a_market(patterns):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            yield from pages_of_a_market(pattern.url_patterns)
        elif (route := str(pattern.pattern)).startswith("m/<slug:code>/"):
            yield route.removeprefix("m/<slug:code>/")


def test_every_page_of_a_market(stack, market, outsider):
    student, stranger = stack.visitor(), stack.visitor()
    student.submit("/", name="Ada", code=market.code)
    [ada] = market.instructor.get("/roster")["students"]
    pages = list(pages_of_a_market(get_resolver().url_patterns))
    seen = {visitor: set() for visitor in (stack.admin, student, outsider, stranger)}
    for page in pages:
        path = f"/m/{market.code}/{page}".replace("<int:number>", ada["account"][1:])
        for visitor, opened in seen.items():
            if (
                response := visitor.get(path, follow_redirects=True)
            ).status_code == 200 and response.url.path.startswith("/m/"):
                opened.add(page)
            if visitor is stranger:
                # A code cannot be guessed by the difference.
                assert visitor.get(path).status_code == visitor.get(path.replace(market.code, "NOSUCH")).status_code, (
                    page
                )
            if visitor is not stack.admin:
                assert visitor.submit(path, do="remove").status_code in (302, 403, 404, 405), page

    only_posted_to = {"roster/import/", "recordings/<int:number>/"}
    # An instructor has clearing pages of their own, under teach/.
    assert set(pages) - seen[stack.admin] == only_posted_to | {"clearing/", "clearing/unsettled.csv"}
    assert (seen[student], seen[outsider], seen[stranger]) == (STUDENT_PAGES, set(), set())
    assert market.instructor.get("/roster")["students"] == [ada]


def test_the_admin_is_for_admins(stack, outsider):
    for path in ("/admin/", "/admin/exchange/symbol/", "/admin/exchange/market/", "/admin/auth/user/"):
        assert [visitor.get(path).status_code for visitor in (stack.admin, outsider, stack.visitor())] == [
            200,
            302,
            302,
        ]


def least(kind):
    """The least value of a type that the gateway will read."""
    match required(kind):
        case inspect.StructType(cls=struct):
            return {name: least(field.type) for name, field in fields_of(struct).items() if field.required}
        case inspect.LiteralType(values=values):
            return values[0]
        case inspect.DateType():
            return "2099-01-05"
        case inspect.VarTupleType() | inspect.ListType():
            return []
    return "1"


def test_every_message_on_a_socket(market):
    forbidden = {}
    for role, trader in (("student", market.join()), ("instructor", market.instructor)):
        with trader.socket(max_queue=None) as socket:
            reasons = {}
            for action, kind in ACTIONS.items():
                terms = least(inspect.type_info(kind)) | ({"quantity": 1} if action == "amend" else {})
                socket.send(json.dumps({"ref": action, "action": action, **terms}))
                reasons[action] = hear(socket, "answer").get("reason")
        assert "bad_request" not in reasons.values()
        forbidden[role] = {action for action, reason in reasons.items() if reason == "forbidden"}

    assert forbidden == {"student": ACTIONS.keys() - STUDENT_ACTIONS, "instructor": set()}
