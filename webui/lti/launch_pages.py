"""The addresses that a learning system is given: the login, the launch and the key set."""

from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from ..core.problems import ProblemError
from . import keys, logins, picker, tokens
from .claims import exact, return_url_of
from .framing import explaining, frameable, is_framed, offer_return
from .models import Platform

COOKIE = "exchange_sim_launch"
LOGIN_PARAMETERS = ("iss", "client_id", "lti_deployment_id", "login_hint", "lti_message_hint", "target_link_uri")


@require_safe
def key_set(_request: HttpRequest) -> HttpResponse:
    return JsonResponse(keys.key_set())


@csrf_exempt
@require_http_methods(["GET", "POST"])
@explaining
def login(request: HttpRequest) -> HttpResponse:
    """Sends the browser back to the system for a token. The launch must have cookies, so it first leaves any frame."""
    sent = request.POST or request.GET
    given: dict[str, str] = {name: value for name in LOGIN_PARAMETERS if (value := sent.get(name))}
    if not {"iss", "login_hint"} <= given.keys():
        raise _not_launched()
    platform = _platform_for(given)
    picking = given.get("target_link_uri", "").partition("?")[0].rstrip("/").endswith(reverse("lti_picker").rstrip("/"))
    if is_framed(request) and not picking:
        # Only the token says what is asked for, and some systems give just one for each click. So the person chooses.
        to_picker = given | {"target_link_uri": reverse("lti_picker")}
        context = {"query": urlencode(given), "picker_query": urlencode(to_picker)}
        return frameable(render(request, "lti/new_window.html", context), [platform])
    state, begun = logins.begin(platform.pk)
    asked: dict[str, str] = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": request.build_absolute_uri(reverse("lti_launch")),
        "state": state,
        "nonce": begun.nonce,
        **{name: given[name] for name in ("login_hint", "lti_message_hint") if name in given},
    }
    response = HttpResponseRedirect(platform.login_url + ("&" if "?" in platform.login_url else "?") + urlencode(asked))
    if not picking:
        response.set_cookie(
            COOKIE,
            begun.secret,
            max_age=logins.LOGIN_SECONDS + logins.ARRIVAL_SECONDS,
            path=reverse("lti_enter", args=[state]),
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
    return response


def _platform_for(given: dict[str, str]) -> Platform:
    """One issuer can serve many schools, and need not say which client it means."""
    issuer, client_id = exact(given["iss"]), given.get("client_id")
    found = [one for one in Platform.objects.filter(issuer=issuer) if client_id in (None, one.client_id)]
    if found and not any(platform.enabled for platform in found):
        raise tokens.turned_off()
    found = [platform for platform in found if platform.enabled]
    if len(found) > 1:
        found = [platform for platform in found if given.get("lti_deployment_id") in platform.deployments]
    if len(found) != 1:
        why = _(
            "This learning system is not registered here. It sent the issuer “%(issuer)s” and the client ID "
            "“%(client)s”. An admin of the exchange can register it with exactly those."
        )
        raise ProblemError("forbidden", why % {"issuer": issuer, "client": exact(client_id)}, status=403)
    return found[0]


@csrf_exempt
@require_http_methods(["GET", "POST"])
@explaining
def launch(request: HttpRequest) -> HttpResponse:
    """A POST from another site brings no cookies, so the person is let in by the page that this redirects to."""
    state, token = exact(request.POST.get("state")), request.POST.get("id_token", "")
    if error := exact(request.POST.get("error")):
        why = _("The learning system did not sign you in (%s). Sign in there, and open the link again.")
        raise ProblemError("forbidden", why % error, status=403)
    if not (state and token):
        raise _not_launched()
    unchecked = tokens.unchecked_claims(token)
    offer_return(request, return_url_of(unchecked), Platform.objects.filter(issuer=exact(unchecked.get("iss"))))
    if (begun := logins.spend(state)) is None:
        why = _("This launch was used already, or took too long. Open the link in your learning system again.")
        raise ProblemError("expired", why)
    platform = tokens.enabled_platform(begun.platform_id)
    launched = tokens.verified(platform, token, begun.nonce)
    if launched.deep_linking:
        return picker.show(request, platform, launched)
    logins.keep(state, logins.Arrival(begun.secret, launched))
    return HttpResponseRedirect(reverse("lti_enter", args=[state]), status=303)


def _not_launched() -> ProblemError:
    return ProblemError("bad_request", _("Open Exchange Sim from its link in your learning system."))
