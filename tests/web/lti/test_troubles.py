"""What each person is told when a launch or a call fails, and what the server logs."""

import re
from html import unescape
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.learning_system import CLAIM
from webui.lti.models import Platform


def test_a_refused_login_names_what_was_sent_or_says_that_the_system_is_off(campus, client, caplog):
    def login(**given):
        return client.post("/lti/login/", {"iss": campus.url, "login_hint": "prof"} | given).text

    assert f"“{campus.url}/” and the client ID “&lt;b&gt;”" in login(iss=f"{campus.url}/", client_id="<b>")
    begun = campus.begin(client, "prof")
    Platform.objects.update(enabled=False)
    assert "turned it off" in login()
    assert "turned it off" in client.post("/lti/launch/", begun).text
    assert caplog.text.count("A launch was refused") == 3
    assert not any(secret in caplog.text for secret in begun.values())


@pytest.mark.parametrize("answer", [(404, ""), (200, "<p>Sign in</p>"), (200, {"name": "Campus"})])
def test_a_wrong_key_set_address_is_named(campus, answer):
    campus.answers["/key_set"] = lambda _request: answer

    assert "check the key set address" in campus.open("prof").text


def test_an_error_page_links_back_only_to_the_system_itself(campus, elsewhere):
    campus.enrol("ada")

    for host, is_linked in [(campus.url, True), (elsewhere.url, False)]:
        back = {f"{CLAIM}launch_presentation": {"return_url": f"{host}/back"}}
        for fault in ({}, {f"{CLAIM}deployment_id": "other"}):
            page = campus.open("ada", claims=back | fault)
            assert page.status_code in (403, 404)
            assert (f'href="{host}/back"' in page.text) == is_linked


def test_the_picker_can_stay_in_its_frame_when_the_system_knows_only_the_launch_address(campus, client):
    framed = {"Sec-Fetch-Dest": "iframe"}
    given = dict(parse_qsl(urlsplit(campus.login_address("prof", "picker")).query))
    offer = client.get("/lti/login/", given | {"target_link_uri": "http://testserver/lti/launch/"}, headers=framed)

    login = client.get(unescape(re.search(r'href="([^"]+)">Choose what', offer.text)[1]), headers=framed)

    form = campus.launch_form(dict(parse_qsl(urlsplit(login["Location"]).query)))
    assert "What should the link open?" in client.post("/lti/launch/", form).text


def test_an_instructor_is_told_of_no_codes_an_empty_roster_and_whom_to_ask(campus, course):
    campus.work()

    overview = campus.instructor.get(f"/courses/{course.pk}/").text
    assert "with no code" in overview
    assert "Import a class list" not in overview
    assert "lists no students" in overview
    assert "ask whoever runs this exchange" in campus.instructor.get("/admin/", follow=True).text
    campus.enrol("ada")
    campus.work_later()
    assert "lists no students" not in campus.instructor.get(f"/courses/{course.pk}/lti/").text
