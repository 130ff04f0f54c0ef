"""Deep linking: the page, in the learning system's frame, on which an instructor chooses what a link opens.

Browsers withhold cookies in a frame, so the launch goes through the page's form, signed.
"""

from collections.abc import Sequence
from typing import Any

import msgspec
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods
from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource

from ..core.problems import ProblemError
from ..homework.models import Assignment
from . import links, tokens
from .claims import Launch, exact
from .client import require_registered
from .columns import line_item_for
from .failures import PlatformError, explain
from .framing import explaining, frameable
from .keys import registration_of
from .models import LONGEST_ADDRESS, CourseLink, Platform

SALT = "lti picker"
TOKEN_SECONDS = 10 * 60
DATA = "https://purl.imsglobal.org/spec/lti-dl/claim/data"
ITEMS = "https://purl.imsglobal.org/spec/lti-dl/claim/content_items"


def show(request: HttpRequest, platform: Platform, launch: Launch) -> HttpResponse:
    if launch.person.role != "instructor":
        raise ProblemError("forbidden", _("Only the course's instructors can add links to it."), status=403)
    _return_address(platform, launch)
    if link := links.link_of(launch):
        links.note_launch(link, launch)
    context = {
        "token": signing.dumps(msgspec.to_builtins(launch), salt=SALT, compress=True),
        "course": link.course if link else None,
        "assignments": link.course.assignments.all() if link else [],
        "several": _takes_several(launch),
    }
    with timezone.override(link.course.zone if link else None):
        return frameable(render(request, "lti/picker.html", context), [platform])


@csrf_exempt
@require_http_methods(["GET", "POST"])
@explaining
def choose(request: HttpRequest) -> HttpResponse:
    """Answers with a form that takes the signed choice back to the system."""
    try:
        signed = signing.loads(request.POST.get("token", ""), salt=SALT, max_age=TOKEN_SECONDS)
    except signing.BadSignature:
        raise tokens.expired() from None
    launch = msgspec.convert(signed, Launch)
    platform = tokens.enabled_platform(launch.platform_id)
    chosen = [] if "cancel" in request.POST else request.POST.getlist("item")[: None if _takes_several(launch) else 1]
    resources = _resources(links.link_of(launch), chosen, request.build_absolute_uri(reverse("lti_launch")))
    context = {"address": _return_address(platform, launch), "jwt": _answer(platform, launch, resources)}
    return frameable(render(request, "lti/picked.html", context), [platform])


def _resources(link: CourseLink | None, chosen: Sequence[str], url: str) -> list[DeepLinkResource]:
    resources = []
    if "course" in chosen:
        resources.append(DeepLinkResource().set_url(url).set_title(link.course.name if link else "Exchange Sim"))
    for assignment in link.course.assignments.all() if link else Assignment.objects.none():
        if link and str(assignment.pk) in chosen:
            if not link.columns.filter(assignment=assignment).exists():
                link.columns.create(assignment=assignment, may_create=False)
            resource = DeepLinkResource().set_url(url).set_title(assignment.title)
            resource.set_custom_params({"assignment": str(assignment.pk)})
            resources.append(resource.set_lineitem(line_item_for(link, assignment)))
    return resources


def _answer(platform: Platform, launch: Launch, resources: Sequence[DeepLinkResource]) -> str:
    settings: Any = launch.deep_linking
    deep_link = DeepLink(registration_of(platform), launch.deployment_id, settings)
    message: dict[str, Any] = deep_link.get_message_jwt(resources)
    if message[DATA] is None:
        del message[DATA]
    for item in message[ITEMS]:
        item["window"] = {"targetName": "_blank"}
    return str(deep_link.encode_jwt(message))  # type: ignore[no-untyped-call]


def _takes_several(launch: Launch) -> bool:
    return (launch.deep_linking or {}).get("accept_multiple") in (True, "true")


def _return_address(platform: Platform, launch: Launch) -> str:
    # Some systems put a long token of their own in it.
    address = exact((launch.deep_linking or {}).get("deep_link_return_url"), 10 * LONGEST_ADDRESS)
    try:
        require_registered(platform, address)
    except PlatformError as error:
        raise ProblemError("forbidden", explain(error.failure), status=403) from None
    return address
