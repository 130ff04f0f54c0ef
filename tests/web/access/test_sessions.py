from django.contrib.auth import BACKEND_SESSION_KEY


def test_an_instructor_who_signed_in_under_the_first_release_stays_signed_in(client, admin_user):
    client.force_login(admin_user, backend="webui.guesses.CountingBackend")

    assert client.get("/markets/").status_code == 200


def test_a_session_of_an_unknown_backend_is_signed_out(client, admin_user):
    client.force_login(admin_user, backend="elsewhere.Backend")

    assert client.session[BACKEND_SESSION_KEY] == "elsewhere.Backend"
    assert client.get("/markets/").status_code == 302
