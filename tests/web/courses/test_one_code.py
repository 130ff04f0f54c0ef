import pytest
from websockets.sync.client import connect

from tests.stack import Trader, hear, until_closed


@pytest.fixture(scope="module")
def course(stack):
    course = stack.new_course()
    course.import_roster("Name,Student ID,Team\nAda,1,Bulls\nBen,2,Bears\nCy,3,Bears\nDi,4,Bears")
    return course


@pytest.fixture(scope="module")
def week(course):
    return course.new_market()


def seat(browser, market):
    answer = browser.get("/api/market", headers={"X-Market": market.code})
    return answer.json()["seat"]["name"] if answer.status_code == 200 else None


def socket_of(stack, browser, market):
    cookie = {"Cookie": f"exchange_sim_session={browser.cookies['exchange_sim_session']}"}
    return connect(
        f"ws://127.0.0.1:{stack.port}/ws/{market.code}/", additional_headers=cookie, origin=stack.url, proxy=None
    )


def test_the_routes_take_any_key_of_the_instructors(market):
    http = market.instructor.http
    number = http.post("/api/courses", json={"name": "FIN 301"}).json()["id"]

    answer = http.post(f"/api/courses/{number}/roster?name=class.csv", content="Name\nZoé\nAda".encode())
    made = http.post("/api/markets", json={"case": "quiet", "course": number}).json()

    assert [one["name"] for one in answer.json()["students"]] == ["Ada", "Zoé"]
    assert market.stack.join(answer.json()["students"][1]["personal_code"]).code == made["code"]


def test_one_code_works_at_every_door(stack, course, week):
    home, typed = f"/c/{course.id}/", course.codes["Ada"].lower().replace("-", " ")
    for door, then in (("/", home), (home, home), (f"/join/{week.code}/", f"/m/{week.code}/")):
        phone = stack.visitor()
        assert phone.submit(door, code=typed, name="Someone").headers["location"] == then
        assert seat(phone, week) == "Ada"
        assert phone.get(f"/join/{week.code}/").headers["location"] == f"/m/{week.code}/"
    joined = stack.visitor().post("/api/join", json={"code": typed, "market": week.code}).json()
    assert (joined["name"], joined["member"], joined["personal_code"]) == ("Ada", "BULL", course.codes["Ada"])


def test_the_markets_code_leads_a_signed_in_student_to_their_seat_and_asks_anyone_else(course, week):
    phone = course.student("Ada")

    assert phone.submit("/", code=week.code, name="ada").headers["location"] == f"/m/{week.code}/"
    assert "You have a seat already" in phone.submit("/", code=week.code, name="Guy").text
    phone.submit("/", code=week.code, name="Guy", leave="1", guest="1")
    assert seat(phone, week) == "Guy"


def test_a_latecomer_has_a_seat_and_sees_what_is_live(course, week):
    course.import_roster("Name,Student ID,Team\nEve,5,Owls")
    eve = course.student("Eve")
    week.instructor.do("resume")

    assert eve.get("/api/market", headers={"X-Market": week.code}).json()["seat"]["member"] == "OWLS"
    assert "Trading is under way" in eve.get(f"/c/{course.id}/").text


def test_one_phone_holds_two_courses_and_signs_out_of_both(stack, course, week):
    other = stack.new_course("Benjamin")
    elsewhere, phone = other.new_market(), course.student("Ben")
    phone.submit("/", code=other.codes["Benjamin"])
    assert (seat(phone, week), seat(phone, elsewhere)) == ("Ben", "Benjamin")

    with socket_of(stack, phone, week) as socket:
        hear(socket, "overview")
        phone.submit(f"/c/{other.id}/sign-out/")
        until_closed(socket)

    assert (seat(phone, week), seat(phone, elsewhere)) == (None, None)


def test_a_new_code_shuts_out_the_old_one_with_its_browsers_and_keys(stack, course, week):
    browser, old = course.student("Cy"), course.codes["Cy"]
    key = Trader(stack, week.code, browser.post("/api/keys", headers={"X-Market": week.code}).json()["token"])
    account, number = (
        key.account,
        next(one["id"] for one in course.import_roster("Name\nCy")["students"] if one["name"] == "Cy"),
    )

    with socket_of(stack, browser, week) as socket:
        hear(socket, "overview")
        course.instructor.submit(f"/courses/{course.id}/students/{number}/new-code/")
        until_closed(socket)

    assert (seat(browser, week), key.http.get("/api/market").status_code) == (None, 401)
    assert stack.visitor().submit(f"/c/{course.id}/", code=old).status_code == 404
    course.import_roster("Name\nCy")
    assert stack.join(course.codes["Cy"]).account == account


def test_a_dropped_students_orders_are_cancelled_and_they_trade_again_on_coming_back(stack, course, week):
    week.instructor.do("resume")
    number = next(one["id"] for one in course.import_roster("Name\nDi")["students"] if one["name"] == "Di")
    stack.join(course.codes["Di"]).buy(100, "1.23")

    for change in ("drop", "restore"):
        course.instructor.submit(f"/courses/{course.id}/students/{number}/{change}/")

    di = stack.join(course.codes["Di"])
    assert [order["status"] for order in di.get("/orders")["orders"]] == ["cancelled"]
    di.buy(100, "1.24")
