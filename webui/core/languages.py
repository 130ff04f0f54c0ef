"""The reader's language: the switch's cookie if there is one, else what the browser asks for."""

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, parse_cookie
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import get_language_from_request
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exchange_sim.teaching import glossary as terms
from exchange_sim.teaching import rule_labels as labels
from exchange_sim.teaching.citations import sources_as_cited
from exchange_sim.views.plain import plain


@require_safe
@never_cache
def switch(request: HttpRequest, language: str) -> HttpResponse:
    """A plain link, so that it works on any page, with no form and no script."""
    if language not in dict(settings.LANGUAGES):
        raise Http404
    back = request.GET.get("next", "")
    is_ours = back.startswith("/") and back.isprintable() and url_has_allowed_host_and_scheme(back, None)
    response = HttpResponseRedirect(back if is_ours else "/")
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        language,
        max_age=settings.SESSION_COOKIE_AGE,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def of_socket(headers: dict[str, str], asked: str) -> str:
    """The page's own language wins over the cookie, which another tab may have changed since the page was loaded."""
    if asked in dict(settings.LANGUAGES):
        return asked
    request = HttpRequest()
    request.COOKIES = parse_cookie(headers.get("cookie", ""))
    request.META["HTTP_ACCEPT_LANGUAGE"] = headers.get("accept-language", "")
    return get_language_from_request(request)


def rule_labels(_request: HttpRequest) -> dict[str, object]:
    """A context processor. The template calls the function, so a page without the labels does not pay for them."""
    return {"rule_labels": lambda: plain(labels.rule_labels())}


def glossary(_request: HttpRequest) -> dict[str, object]:
    """Every page carries the glossary, so that a definition opens with no request, and the rulebooks' sections."""
    return {"glossary": lambda: plain(terms.glossary()), "cited_sources": sources_as_cited}
