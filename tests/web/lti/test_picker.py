"""Links to a course and to its assignments."""

import jwt
from django.test import Client

from tests.learning_system import CLAIM
from webui.lti import picker
from webui.models import Course

DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"


def test_the_picker_needs_no_cookie_and_only_its_own_system_may_frame_it(campus, course, client):
    login = client.get(campus.login_address("prof", "picker"), headers={"Sec-Fetch-Dest": "iframe"})
    page = Client().post("/lti/launch/", campus.begin(client, "prof", "picker"))

    assert (login.status_code, page.status_code) == (302, 200)
    assert login.cookies == page.cookies == {}
    assert page["Content-Security-Policy"].endswith(f"frame-ancestors {campus.url}")
    assert "X-Frame-Options" not in page


def test_a_link_to_an_assignment_has_a_column_and_opens_it(campus, course):
    assignment, foreign = campus.assign(course), campus.assign(Course.objects.create(name="Other"), "Secret")
    campus.enrol("ada")

    picked = campus.pick("course", assignment.pk, foreign.pk)

    assert [link["title"] for link in campus.links] == [course.name, "Week 1"]
    assert [(column["label"], column["scoreMaximum"]) for column in campus.columns] == [("Week 1", 100)]
    answer = jwt.decode(picked.context["jwt"], options={"verify_signature": False})
    assert (answer["iss"], answer["aud"], answer[f"{DEEP_LINKING}data"]) == ("client-1", [campus.url], {"module": 7})
    assert campus.open("ada", 0).request["PATH_INFO"] == f"/c/{course.pk}/"
    assert campus.open("ada", 1).request["PATH_INFO"] == f"/c/{course.pk}/homework/{assignment.pk}/"
    assert campus.open("prof", 1).request["PATH_INFO"] == f"/courses/{course.pk}/homework/{assignment.pk}/"


def test_a_copied_link_opens_the_assignment_of_that_title_once_it_is_published(campus, course):
    campus.pick(campus.assign(course).pk)
    campus.enrol("ada")
    campus.context = "next-term"
    copy = campus.connect()
    draft = campus.assign(copy, published=False)

    assert "That assignment is not available" in campus.open("ada", 0).text
    copy.assignments.update(published=True)
    assert campus.open("ada", 0).request["PATH_INFO"] == f"/c/{copy.pk}/homework/{draft.pk}/"


def test_before_a_course_is_connected_the_picker_gives_the_link_that_connects_it(campus):
    campus.pick("course")

    assert "Connect your course" in campus.open("prof", 0).text


def test_the_picker_is_for_instructors_and_its_token_is_signed_and_short_lived(campus, course, client, monkeypatch):
    campus.enrol("ada")
    token = campus.open("prof", "picker").context["token"]

    assert campus.open("ada", "picker").status_code == 403
    assert client.post("/lti/picker/", {"token": token[:-2]}).status_code == 400
    assert client.post("/lti/picker/", {"token": token}).status_code == 200
    monkeypatch.setattr(picker, "TOKEN_SECONDS", -1)
    assert client.post("/lti/picker/", {"token": token}).status_code == 400


def test_the_choice_goes_only_to_a_registered_address(campus, course, elsewhere):
    settings = {
        "deep_link_return_url": f"{elsewhere.url}/picked",
        "accept_types": ["ltiResourceLink"],
        "accept_presentation_document_targets": ["window"],
    }
    claims = {f"{CLAIM}message_type": "LtiDeepLinkingRequest", f"{DEEP_LINKING}deep_linking_settings": settings}

    assert "an address that is not registered" in campus.open("prof", claims=claims).text
