"""An instructor's own cases, and the files and previews of any case."""

import datetime as dt
from typing import Annotated, Any

from django.http import HttpRequest
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Field

from exchange_sim.cases import CASES, Case, parse_case, read_case
from exchange_sim.cases.documents import MOST_MEGABYTES, as_yaml, from_json
from exchange_sim.files.errors import FieldError, FileError
from exchange_sim.files.text import MEGABYTE
from exchange_sim.simulation.preview import CasePreview

from .. import jobs
from ..core.problems import ProblemError
from ..models import OwnCase
from ..routing.bodies import YAML, YamlResponse, file_body
from ..routing.routes import Router, signed_in
from . import previews, storage

MOST_BYTES = MOST_MEGABYTES * MEGABYTE
# Reading a case tries out all its commands.
READING_COST = 20
CASE_BODY = file_body([YAML], MOST_BYTES)
# What an error calls a file that came with no `name`.
UNNAMED = "case.yaml"

router = Router("cases")


class OwnCaseSummary(Struct):
    case: str
    title: str
    summary: str
    version: int
    saved: dt.datetime


class OwnCases(Struct):
    cases: list[OwnCaseSummary]


class CaseDocument(Struct):
    """`document` is the case file as JSON, with its numbers as text. A shipped case has no `version`."""

    case: str
    version: int | None
    document: dict[str, Any]


def _read(request: HttpRequest, data: bytes, name: str) -> Case:
    if len(data) > MOST_BYTES:
        raise ProblemError("too_large", _("A case may have at most %d MB.") % MOST_MEGABYTES, "file", status=413)
    jobs.report(_("Checking the case…"))
    try:
        if request.content_type == "application/json":
            return read_case(from_json(data))
        return parse_case(data, file_name(name))
    except FieldError as fault:
        raise ProblemError("bad_case", fault.sentence, ".".join(map(str, fault.path))) from None
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None


def file_name(given: str | None) -> str:
    return "".join(filter(str.isprintable, given or ""))[:200] or UNNAMED


@router.route("GET", "/own-cases", role="user")
def list_own_cases(request: HttpRequest) -> OwnCases:
    """For instructors: the cases that they wrote, latest first. `POST /markets` takes their keys too."""
    return OwnCases([_summary(own) for own in storage.owned_by(signed_in(request))])


@router.route("POST", "/own-cases", role="user", body=CASE_BODY, cost=READING_COST)
@jobs.heavy()
def add_case(request: HttpRequest, body: bytes, name: str = UNNAMED) -> OwnCaseSummary:
    """For instructors. The body is a case file, or its JSON. For JSON, an error's `field` is the value's path."""
    return _summary(storage.add(signed_in(request), _read(request, body, name)))


@router.route("PUT", "/own-cases/{case}", role="user", body=CASE_BODY, cost=READING_COST)
@jobs.heavy()
def save_case(
    request: HttpRequest,
    body: bytes,
    case: str,
    name: str = UNNAMED,
    version: Annotated[int | None, Field(ge=1, lt=2**31)] = None,
) -> OwnCaseSummary:
    """For instructors: replaces the case, unless it has been saved since `version`. Rounds keep their copies."""
    return _summary(storage.save(storage.own_case(signed_in(request), case), _read(request, body, name), version))


@router.route("DELETE", "/own-cases/{case}", role="user")
def delete_case(request: HttpRequest, case: str) -> OwnCases:
    """For instructors. The markets that were made from it keep their copies."""
    storage.own_case(signed_in(request), case).delete()
    return list_own_cases(request)


@router.route("GET", "/cases/{case}", role="user")
def read_whole_case(request: HttpRequest, case: str) -> CaseDocument:
    """For instructors: all of a shipped case or one of their own, with what students must not see."""
    if case in CASES:
        return CaseDocument(case, None, CASES[case].document)
    own = storage.own_case(signed_in(request), case)
    return CaseDocument(case, own.version, own.case.document)


@router.route("GET", "/cases/{case}/file", role="user")
def download_case(request: HttpRequest, case: str) -> YamlResponse:
    """For instructors: a shipped case or one of their own, as a file."""
    return _file(storage.find_case(signed_in(request), case))


@router.route("POST", "/case-files", role="user", body=CASE_BODY, cost=READING_COST)
@jobs.heavy()
def write_case(request: HttpRequest, body: bytes, name: str = UNNAMED) -> YamlResponse:
    """For instructors: checks a case and gives it back as a file, without saving it."""
    return _file(_read(request, body, name))


@router.route("POST", "/case-previews", role="user", body=CASE_BODY, cost=READING_COST)
@jobs.heavy(group=lambda request, **_parameters: ("previews", signed_in(request).pk))
def preview_case(
    request: HttpRequest, body: bytes, name: str = UNNAMED, seed: Annotated[int, Field(ge=0, lt=2**31)] = 0
) -> CasePreview:
    """For instructors: plays one round of a case with its bots alone, without saving it."""
    return previews.play(_read(request, body, name), seed)


def _summary(own: OwnCase) -> OwnCaseSummary:
    return OwnCaseSummary(own.key, str(own.case.title), str(own.case.summary), own.version, own.saved)


def _file(case: Case) -> YamlResponse:
    response = YamlResponse(as_yaml(case.document))
    name = f"{slugify(str(case.title)) or 'case'}.yaml"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response
