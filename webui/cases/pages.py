"""The editor's page, and the upload of a case file from the list of cases."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import override
from django.views.decorators.http import require_POST, require_safe

from exchange_sim.cases import Case, parse_case
from exchange_sim.cases.case import FIRMS
from exchange_sim.cases.library import STARTER
from exchange_sim.cases.shapes import Shape, shapes
from exchange_sim.files.errors import FileError

from .. import jobs
from ..core.problems import ProblemError
from ..routing.pages import PageData, render_page
from ..routing.routes import signed_in
from . import storage
from .api import MOST_BYTES, file_name

# Leaves room in a title for "(copy)".
LONGEST_ORIGINAL_TITLE = 70


class CaseEditorPage(PageData):
    """`case` and `version` are None until the first save. `user` keeps one browser's drafts apart by their author."""

    user: int
    case: str | None
    version: int | None
    document: dict[str, Any]
    shapes: dict[str, Shape]
    members: list[str]


def case_or_404(request: HttpRequest, key: str) -> Case:
    try:
        return storage.find_case(request.user, key)
    except ProblemError:
        raise Http404 from None


@require_safe
@login_required
def new_case(request: HttpRequest, original: str | None = None) -> HttpResponse:
    document = _copy_of(case_or_404(request, original)) if original else STARTER
    return _editor(request, document)


@require_safe
@login_required
def edit_case(request: HttpRequest, case: str) -> HttpResponse:
    try:
        own = storage.own_case(request.user, case)
    except ProblemError:
        raise Http404 from None
    return _editor(request, own.case.document, own.key, own.version)


@require_POST
@login_required
@jobs.heavy()
def upload_case(request: HttpRequest) -> HttpResponse:
    if (file := request.FILES.get("file")) is None:
        messages.error(request, _("Choose a case file first."))
        return redirect("markets")
    try:
        own = storage.add(signed_in(request), parse_case(file.read(MOST_BYTES + 1), file_name(file.name)))
    except (FileError, ProblemError) as error:
        messages.error(request, str(error))
        return redirect("markets")
    return redirect("edit_case", own.key)


def _editor(
    request: HttpRequest, document: dict[str, Any], case: str | None = None, version: int | None = None
) -> HttpResponse:
    page = CaseEditorPage(signed_in(request).pk, case, version, document, shapes(), list(FIRMS))
    return render_page(request, "cases/editor.html", page)


def _copy_of(case: Case) -> dict[str, Any]:
    title = {}
    for language, _label in settings.LANGUAGES:
        with override(language):
            if original := getattr(case.title, language):
                title[language] = _("%s (copy)") % original[:LONGEST_ORIGINAL_TITLE]
    return case.document | {"title": title}
