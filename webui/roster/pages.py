"""The roster: importing a class list after a preview, and handing out personal codes."""

from dataclasses import astuple, replace
from itertools import starmap

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from exchange_sim.files.errors import FileError
from exchange_sim.files.identities import Identifier
from exchange_sim.files.rosters import Student, read_roster
from exchange_sim.files.sheets import write_csv
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..history.attendance import present_now
from ..markets.pages import join_link
from ..routing.pages import taught
from . import class_lists

PREVIEW_SECONDS = 3_600


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
@jobs.heavy(when=lambda request, code: request.method == "POST" or class_lists.is_large(code))
def roster_page(request: HttpRequest, code: str) -> HttpResponse:
    market, _seat = taught(request, code)
    students = list(class_lists.students_of(market))
    removed = market.traders.filter(removed=True, erased=False, merged_into=None, course_student=None)
    context: dict[str, object] = {
        "market": market,
        "students": students,
        "present": present_now(market),
        "has_class_list": any(student.rostered for student in students),
        "removed": removed.order_by("name", "id"),
        "teaches_course": class_lists.shows_course_codes(request.user, market),
    }
    if request.method == "POST":
        upload = request.FILES.get("file")
        jobs.report(_("Reading the file…"))
        try:
            if upload is None:
                raise FileError(_("The file"), _("is missing"))
            found = read_roster(upload.read(MOST_MEGABYTES * MEGABYTE + 1), upload.name or "")
        except FileError as error:
            return render(request, "roster/roster.html", context | {"error": error}, status=400)
        rows = class_lists.placed(market, found.students)
        context |= {
            "rows": rows,
            "faults": sum(bool(row.student.fault) for row in rows),
            "skipped": found.skipped,
            "ignored": found.ignored_columns,
            # The form carries the previewed rows, signed, so nothing is stored until the import is confirmed.
            "signed": signing.dumps([astuple(one) for one in found.students], salt=market.code, compress=True),
        }
        return render(request, "roster/roster_preview.html", context)
    return render(request, "roster/roster.html", context)


@require_POST
@login_required
@jobs.heavy()
def import_roster(request: HttpRequest, code: str) -> HttpResponse:
    market, _seat = taught(request, code)
    try:
        rows = signing.loads(request.POST.get("signed", ""), salt=market.code, max_age=PREVIEW_SECONDS)
        students = [replace(Student(*row[:-1]), identifiers=tuple(starmap(Identifier, row[-1]))) for row in rows]
        class_lists.enrol(market, students)
        messages.success(request, _("Students imported: %d. Hand out their personal codes.") % len(students))
    except signing.BadSignature:
        messages.error(request, _("That preview has expired. Choose the file again."))
    except ProblemError as problem:
        messages.error(request, problem.why)
    return redirect("roster", market.code)


@never_cache
@require_safe
@login_required
@jobs.heavy(when=lambda _request, code: class_lists.is_large(code))
def personal_codes(request: HttpRequest, code: str) -> HttpResponse:
    """Slips to print and cut, or with `?csv` a file for a mail merge."""
    market, _seat = taught(request, code)
    if class_lists.shows_course_codes(request.user, market):
        return redirect(reverse("course_codes", args=[market.course_id], query=request.GET))
    students, address = class_lists.students_of(market), join_link(request, market).partition("/join/")[0]
    if "csv" not in request.GET:
        return render(request, "roster/codes.html", {"market": market, "students": students, "address": address})
    header = [_("Name"), _("Student ID"), _("Email"), _("Member"), _("Personal code"), _("Address")]
    rows = ([one.name, one.student_id, one.email, one.member.code, one.spelt_code, address] for one in students)
    disposition = {"Content-Disposition": f'attachment; filename="{market.code}-codes.csv"'}
    return HttpResponse(write_csv(header, rows), content_type="text/csv; charset=utf-8", headers=disposition)
