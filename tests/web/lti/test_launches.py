"""Who gets in from a learning system, and what a launch must pass."""

import time

import jwt
import pytest
from django.contrib.auth.models import Permission, User
from django.test import Client

from tests.learning_system import CLAIM, INSTRUCTOR, LEARNER, ROLE, key_of
from webui.lti import keys
from webui.lti.claims import role_of
from webui.lti.models import CourseLink, Instructor, Platform, ToolKey
from webui.lti.origins import origin_of
from webui.models import Course, Student

FRAMED = {"Sec-Fetch-Dest": "iframe"}


def test_only_a_superuser_registers_a_system(campus, admin_client, client):
    helper = User.objects.create_user("helper", is_staff=True)
    helper.user_permissions.set(Permission.objects.all())
    client.force_login(helper)
    fields = campus.fields | {"client_id": "client-2"}

    assert client.post("/admin/lti/platform/add/", fields).status_code == 403
    assert client.get("/admin/lti/platform/").status_code == 403
    plain = admin_client.post("/admin/lti/platform/add/", fields | {"other_addresses": "http://lms.example.edu"})
    assert "not an address that starts with https://" in plain.text
    assert admin_client.post("/admin/lti/platform/add/", fields).status_code == 302
    assert Platform.objects.count() == 2


def test_the_key_is_made_once_and_only_its_public_half_is_shown(db, admin_client, client):
    page = admin_client.get("/admin/lti/platform/").text
    (key,) = client.get("/lti/keys/").json()["keys"]

    assert all(f"http://testserver/lti/{name}/" in page for name in ("login", "launch", "picker", "keys"))
    assert keys.public_key() in page
    assert "PRIVATE" not in page
    assert key.keys() == {"kty", "kid", "n", "e", "alg", "use"}
    assert client.get("/lti/keys/").json()["keys"] == [key]
    assert ToolKey.objects.count() == 1


@pytest.mark.parametrize(
    ("address", "origin"),
    [
        ("https://LMS.example.edu:443/a?b=c@d", "https://lms.example.edu"),
        ("http://localhost:81", "http://localhost:81"),
        ("http://lms.example.edu/", None),
        ("https://lms.example.edu@other.example/", None),
        ("https://lms.example.edu\\@other.example/", None),
        ("https://lms.example.edu; script-src *", None),
        ("https://lms.example.edu/\n", None),
        ("javascript:alert(1)", None),
    ],
)
def test_an_address_has_one_plain_origin_or_none(address, origin):
    assert origin_of(address) == origin


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        ([INSTRUCTOR], "instructor"),
        (["Instructor"], "instructor"),
        ([LEARNER, "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"], "student"),
        ([f"{ROLE}/Learner#NonCreditLearner"], "student"),
        ([INSTRUCTOR, f"{ROLE}/Instructor#TeachingAssistant"], "other"),
        (["http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"], "other"),
        ([], "other"),
    ],
)
def test_only_roles_in_the_course_count(roles, role):
    assert role_of(roles) == role


def test_an_instructors_first_launch_makes_one_account_and_one_course(campus):
    namesake = User.objects.create_user("pat-prof", "pat@example.edu")
    asked = campus.open("prof")
    assert not Course.objects.exists()

    pages = [campus.submit(asked), campus.submit(asked), campus.open("prof")]

    course = Course.objects.get()
    assert course.name == campus.title
    assert {page.request["PATH_INFO"] for page in pages} == {f"/courses/{course.pk}/"}
    assert "<b>101" not in asked.text + pages[0].text
    account = course.instructors.get()
    assert (account == namesake, account.has_usable_password(), account.is_staff) == (False, False, False)


def test_an_instructor_connects_only_a_course_of_their_own(campus, client):
    own, others = Course.objects.create(name="Own"), Course.objects.create(name="Another's")
    own.instructors.add(pat := User.objects.create_user("pat"))
    client.force_login(pat)
    asked = campus.open("prof", browser=client)

    campus.submit(asked, course=others.pk)
    assert not CourseLink.objects.exists()
    campus.submit(asked, course=own.pk)
    assert (CourseLink.objects.get().course, Instructor.objects.get().user) == (own, pat)


def test_a_second_instructor_joins_the_connected_course(campus, course):
    campus.enrol("colleague", INSTRUCTOR)

    page = campus.submit(campus.open("colleague"))

    assert page.request["PATH_INFO"] == f"/courses/{course.pk}/"
    assert (Course.objects.count(), course.instructors.count()) == (1, 2)


def test_a_launch_never_signs_in_an_admin_or_a_closed_account(campus, admin_client):
    campus.submit(campus.open("prof", browser=admin_client))

    assert campus.open("prof").request["PATH_INFO"] == "/login/"
    assert campus.open("prof", browser=admin_client).request["PATH_INFO"].startswith("/courses/")
    User.objects.update(is_active=False, is_staff=False, is_superuser=False)
    assert "account on the exchange is closed" in campus.open("prof").text


def test_others_get_a_page_that_says_why(campus):
    campus.enrol("ada")
    campus.enrol("parent", f"{ROLE}#Mentor")

    assert "has not set up this course yet" in campus.open("ada").text
    campus.connect()
    assert "another role" in campus.open("parent").text
    assert "from inside a course" in campus.open("ada", claims={f"{CLAIM}context": None}).text
    assert not Student.objects.exists()


def test_a_launch_is_taken_once_and_only_in_the_browser_that_began_it(campus, course, client):
    campus.enrol("ada")
    form = campus.begin(client, "ada")

    elsewhere = Client().post("/lti/launch/", form, follow=True)
    again = client.post("/lti/launch/", form, follow=True)
    with_new_state = client.post("/lti/launch/", form | {"state": campus.begin(client, "ada")["state"]}, follow=True)

    assert "did not keep our cookie" in elsewhere.text
    assert "was used already" in again.text
    assert "(nonce)" in with_new_state.text
    assert not Student.objects.exists()


def test_each_claim_of_a_token_is_checked(campus, course, client):
    campus.enrol("ada")

    def launch(changes, key="system"):
        form = campus.begin(client, "ada")
        claims = jwt.decode(form["id_token"], options={"verify_signature": False}) | changes
        claims = {name: value for name, value in claims.items() if value is not None}
        token = jwt.encode(claims, key_of(key).get_op_key("sign"), "RS256", jwt.get_unverified_header(form["id_token"]))
        return client.post("/lti/launch/", form | {"id_token": token}, follow=True)

    for changes, words in [
        ({"aud": "other", "azp": None}, "(aud)"),
        ({"aud": ["client-1", "other"], "azp": "other"}, "(aud)"),
        ({"iss": "https://other.example"}, "(iss)"),
        ({"exp": int(time.time()) - 5}, "has expired"),
        ({"iat": int(time.time()) + 600}, "dated in the future"),
        ({"nbf": int(time.time()) + 600}, "check the clocks"),
        ({"iat": "today"}, "(iat)"),
        ({"exp": None}, "did not pass"),
        ({"sub": None}, "did not pass"),
        ({"sub": "a\0"}, "(sub)"),
        ({f"{CLAIM}deployment_id": "other"}, "deployment ID “other” is not registered"),
        ({f"{CLAIM}version": "1.1"}, "did not pass"),
        ({f"{CLAIM}resource_link": []}, "did not pass"),
    ]:
        assert words in launch(changes).text, changes
    assert "Signature verification failed" in launch({}, key="tool").text
    assert not Student.objects.exists()

    odd = {"aud": ["other", "client-1"], "iat": int(time.time()) + 30, "name": 7, f"{CLAIM}custom": []}
    assert launch(odd).request["PATH_INFO"] == f"/c/{course.pk}/"
    assert campus.calls.count("/key_set") == 1


@pytest.mark.parametrize("token", ["x", "a.b.c", "W10.W10.", jwt.encode({"sub": "prof"}, None, "none")])
def test_what_is_no_signed_token_is_refused(campus, client, token):
    assert client.post("/lti/launch/", campus.begin(client, "prof") | {"id_token": token}).status_code == 403


def test_a_system_may_change_its_key(campus, course):
    campus.registration.use_key("tool")

    assert campus.open("prof").request["PATH_INFO"] == f"/courses/{course.pk}/"


def test_a_login_needs_a_system_that_is_registered_and_enabled(campus, client):
    def status(**given):
        return client.post("/lti/login/", {"iss": campus.url, "login_hint": "prof"} | given).status_code

    assert [status(), status(iss="https://other.example"), status(client_id="other")] == [302, 403, 403]
    assert [client.get(f"/lti/{name}/").status_code for name in ("login", "launch", "picker")] == [400] * 3
    Platform.objects.create(**campus.fields | {"client_id": "client-2", "deployment_ids": "deployment-2"})
    assert [status(), status(lti_deployment_id="deployment-2")] == [403, 302]
    Platform.objects.update(enabled=False)
    assert status(client_id="client-1") == 403


def test_a_framed_launch_offers_a_new_window_and_no_page_of_the_course_may_be_framed(campus, course, client):
    framed = client.get(campus.login_address("prof"), headers=FRAMED)
    inside = campus.open("prof")

    assert 'target="_blank"' in framed.text
    assert not framed.cookies
    assert framed["Content-Security-Policy"].endswith(f"frame-ancestors {campus.url}")
    assert inside["Content-Security-Policy"].endswith("frame-ancestors 'none'")
    assert inside["X-Frame-Options"] == "DENY"
