"""What the exchange reads from a launch, or from a member of a roster. Whatever is optional may be missing or odd."""

import unicodedata
from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct

from .models import LONGEST_ADDRESS, LONGEST_ID

CORE = "https://purl.imsglobal.org/spec/lti/claim/"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"

Claims = Mapping[str, Any]
Role = Literal["instructor", "student", "other"]


class Person(Struct):
    sub: str
    role: Role
    name: str
    email: str
    sourced_id: str


class Launch(Struct):
    platform_id: int
    deployment_id: str
    context_id: str
    context_title: str
    person: Person
    link_title: str
    # The custom parameter that the picker puts in a link to an assignment.
    assignment: str
    members_url: str
    line_items_url: str
    line_item_url: str
    scopes: list[str]
    # Only a request for the picker has these settings.
    deep_linking: dict[str, Any] | None
    return_url: str = ""


def launch_of(platform_id: int, claims: Claims) -> Launch:
    context, grades = _part(claims, f"{CORE}context"), _part(claims, GRADES)
    sourced_id = _part(claims, f"{CORE}lis").get("person_sourcedid")
    return Launch(
        platform_id=platform_id,
        deployment_id=exact(claims.get(f"{CORE}deployment_id")),
        context_id=exact(context.get("id")),
        context_title=(_tidy(context.get("title")) or _tidy(context.get("label")))[:80],
        person=_person(claims, claims.get("sub"), claims.get(f"{CORE}roles"), sourced_id),
        link_title=_tidy(_part(claims, f"{CORE}resource_link").get("title")),
        assignment=exact(_part(claims, f"{CORE}custom").get("assignment")),
        members_url=exact(_part(claims, ROSTER).get("context_memberships_url"), LONGEST_ADDRESS),
        line_items_url=exact(grades.get("lineitems"), LONGEST_ADDRESS),
        line_item_url=exact(grades.get("lineitem"), LONGEST_ADDRESS),
        scopes=_texts(grades.get("scope")),
        deep_linking=dict(claims[DEEP_LINKING]) if claims[f"{CORE}message_type"] == "LtiDeepLinkingRequest" else None,
        return_url=return_url_of(claims),
    )


def return_url_of(claims: Claims) -> str:
    return exact(_part(claims, f"{CORE}launch_presentation").get("return_url"), LONGEST_ADDRESS)


def member_of(member: Claims) -> Person:
    return _person(member, member.get("user_id"), member.get("roles"), member.get("lis_person_sourcedid"))


def role_of(roles: list[str]) -> Role:
    """Only roles in the course count: someone who teaches elsewhere in the school may be a student here."""
    names = {role.removeprefix(f"{MEMBERSHIP}#").removeprefix(f"{MEMBERSHIP}/") for role in roles}
    # Some systems call an assistant an instructor too.
    if "Instructor" in names and not any(name.startswith("Instructor#TeachingAssistant") for name in names):
        return "instructor"
    return "student" if any(name.partition("#")[0] == "Learner" for name in names) else "other"


def exact(value: object, longest: int = LONGEST_ID) -> str:
    """An id or an address is no use if it is changed, so one that cannot be stored as it is counts as missing."""
    text = str(value) if type(value) in (str, int) else ""
    return text if len(text) <= longest and text.isprintable() else ""


def _person(claims: Claims, sub: object, roles: object, sourced_id: object) -> Person:
    name = _tidy(claims.get("name")) or _tidy(f"{_tidy(claims.get('given_name'))} {_tidy(claims.get('family_name'))}")
    email = exact(claims.get("email"), 254).strip()
    sourced = exact(sourced_id, 60).strip()
    # A system leaves a variable such as $Person.sourcedId as it is when it has no value for it.
    return Person(
        exact(sub), role_of(_texts(roles)), name[:60], email if "@" in email else "", "" if "$" in sourced else sourced
    )


def _part(claims: Claims, name: str) -> Claims:
    return part if isinstance(part := claims.get(name), dict) else {}


def _texts(value: object) -> list[str]:
    return list(filter(None, map(exact, value))) if isinstance(value, list) else []


def _tidy(value: object) -> str:
    words = " ".join(unicodedata.normalize("NFC", value).split()) if isinstance(value, str) else ""
    return "".join(one for one in words if unicodedata.category(one) not in ("Cc", "Cs"))
