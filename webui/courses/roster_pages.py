"""The pages of a course's roster: importing a class list after a preview, one student, and the codes."""

from collections.abc import Iterable
from dataclasses import astuple, replace
from itertools import starmap

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange_sim.files import rosters
from exchange_sim.files.errors import FileError
from exchange_sim.files.identities import Identifier, comparable_name
from exchange_sim.files.sheets import write_csv
from exchange_sim.files.tables import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..markets.pages import public_link
from ..models import Course, Student
from ..roster.pages import PREVIEW_SECONDS
from ..routing import course_parts
from ..routing.course_pages import instructor_page
from ..routing.routes import signed_in
from . import erasing, export, roster
from .forms import ErasureForm, StudentForm
from .pages import posted, tell_erased

course_parts.add_tab(gettext_lazy("Students"), "course_students", order=10)


@instructor_page
@jobs.heavy(when=lambda request, course: request.method == "POST" or roster.is_large(course.pk))
def students(request: HttpRequest, course: Course) -> HttpResponse:
    """A file that is posted here is only previewed."""
    error = None
    if request.method == "POST":
        try:
            return _preview(request, course)
        except FileError as fault:
            error = fault
    dropped = _alphabetical(course.students.filter(removed=True))
    context = {"students": _alphabetical(course.roster()), "dropped": dropped, "error": error}
    return render(request, "courses/students.html", context, status=400 if error else 200)


def _alphabetical(among: Iterable[Student]) -> list[Student]:
    """SQLite would put Élise after Zoe."""
    return sorted(among, key=lambda student: comparable_name(student.name.replace(",", " ")))


def _preview(request: HttpRequest, course: Course) -> HttpResponse:
    if (upload := request.FILES.get("file")) is None:
        raise FileError(_("The file"), _("is missing"))
    found = rosters.read_roster(upload.read(MOST_MEGABYTES * MEGABYTE + 1), upload.name or "")
    rows = roster.placed(course, found.students)
    missing = roster.missing_from(course, rows)
    # The form carries what was previewed, signed, so nothing is stored until the import is confirmed.
    shown = [[astuple(one) for one in found.students], [student.pk for student in missing]]
    context = {
        "rows": rows,
        "faults": sum(bool(row.student.fault) for row in rows),
        "new": sum(row.seat is None for row in rows),
        "missing": missing,
        "skipped": found.skipped,
        "ignored": found.ignored_columns,
        "signed": signing.dumps(shown, salt=_salt(course), compress=True),
    }
    return render(request, "courses/roster_preview.html", context)


def _salt(course: Course) -> str:
    return f"roster of course {course.pk}"


@instructor_page
@jobs.heavy(when=jobs.is_post)
def import_roster(request: HttpRequest, course: Course) -> HttpResponse:
    if request.method != "POST":
        return redirect("course_students", course.pk)
    try:
        rows, missing = signing.loads(request.POST.get("signed", ""), salt=_salt(course), max_age=PREVIEW_SECONDS)
        listed = [replace(rosters.Student(*row[:-1]), identifiers=tuple(starmap(Identifier, row[-1]))) for row in rows]
        changes = roster.enrol(course, listed)
        dropped = list(course.roster().filter(pk__in=missing)) if "drop" in request.POST else []
        roster.drop(dropped)
        counts = {"added": len(changes.added), "changed": len(changes.changed), "dropped": len(dropped)}
        messages.success(request, _("Added: %(added)d. Changed: %(changed)d. Dropped: %(dropped)d.") % counts)
    except signing.BadSignature:
        messages.error(request, _("That preview has expired. Choose the file again."))
    except ProblemError as problem:
        messages.error(request, problem.why)
    return redirect("course_students", course.pk)


@instructor_page
@jobs.heavy(when=lambda request, course, **_number: request.method == "POST" and roster.is_large(course.pk))
def student_form(request: HttpRequest, course: Course, number: int | None = None) -> HttpResponse:
    """Changes a student, or with no number adds one."""
    student = Student(course=course) if number is None else get_object_or_404(course.students, pk=number)
    form = StudentForm(posted(request), initial={name: getattr(student, name) for name in StudentForm.base_fields})
    name = student.name
    if form.is_valid():
        try:
            roster.save(student, **form.cleaned_data)
        except ProblemError as problem:
            form.add_error(problem.field or None, problem.why)
        else:
            if number is None:
                messages.success(request, _("The student was added. Give them their code."))
                return redirect("course_student", course.pk, student.pk)
            messages.success(request, _("The student was saved."))
            return redirect("course_students", course.pk)
    teams = course.students.exclude(team="").order_by("team").values_list("team", flat=True).distinct()
    context = {"form": form, "student": student if number else None, "name": name, "teams": teams}
    return render(request, "courses/one_student.html", context, status=400 if form.errors else 200)


@instructor_page
def change_student(request: HttpRequest, course: Course, number: int, change: str) -> HttpResponse:
    """Asks first. `change` is new-code, drop or restore."""
    student = get_object_or_404(course.students, pk=number)
    if request.method != "POST":
        return render(request, "courses/confirm.html", {"student": student, "change": change})
    try:
        if change == "new-code":
            roster.renew_code(student)
            messages.success(request, _("%s has a new code. The old one, and its keys, no longer work.") % student.name)
        elif change == "drop":
            roster.drop([student])
            messages.success(request, _("%s was dropped.") % student.name)
        else:
            roster.restore(student)
            messages.success(request, _("%s is back in the course, with the same code.") % student.name)
    except ProblemError as problem:
        messages.error(request, problem.why)
    return redirect("course_student", course.pk, student.pk)


@instructor_page
@jobs.heavy(when=jobs.is_post)
def erase_student(request: HttpRequest, course: Course, number: int) -> HttpResponse:
    student = get_object_or_404(course.students, pk=number)
    form = ErasureForm(student.name, posted(request))
    if form.is_valid():
        wiped = erasing.erase_student(student, signed_in(request))
        tell_erased(request, _("The student's personal data was erased."), wiped=wiped)
        return redirect("course_students", course.pk)
    context = {
        "form": form,
        "student": student,
        "sections": course_parts.erase_student_sections.render(request, student),
    }
    return render(request, "courses/erase_student.html", context, status=400 if form.errors else 200)


@instructor_page
@jobs.heavy(when=lambda _request, course: roster.is_large(course.pk))
def codes(request: HttpRequest, course: Course) -> HttpResponse:
    """Slips to print and cut, for one `?student` or for all, or with `?csv` a file for a mail merge."""
    address, only = public_link(request, "student_home", course.pk), request.GET.get("student")
    chosen = [student for student in _alphabetical(course.roster()) if only in (None, str(student.pk))]
    if "csv" not in request.GET:
        return render(request, "courses/codes.html", {"students": chosen, "address": address})
    header = [_("Name"), _("Student ID"), _("Email"), _("Team"), _("Personal code"), _("Address")]
    rows = ([one.name, one.student_id, one.email, one.team, one.spelt_code, address] for one in chosen)
    disposition = content_disposition_header(True, f"{export.file_name(course.name)}-codes.csv") or ""
    content = write_csv(header, rows)
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers={"Content-Disposition": disposition})
