"""An instructor's courses: making and copying one, its overview, its settings, its export and its erasure."""

import datetime as dt

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from .. import jobs
from ..access import courses
from ..core.problems import ProblemError
from ..markets.pages import public_link
from ..models import Course
from ..routing import course_parts
from ..routing.course_pages import instructor_page
from ..routing.routes import signed_in
from . import erasing, export, lifecycle
from .forms import CopyForm, CourseForm, ErasureForm

# The same form again within this time is a double click.
REPEATED_WITHIN = dt.timedelta(seconds=10)

course_parts.add_tab(gettext_lazy("Overview"), "course", order=0)
course_parts.add_tab(gettext_lazy("Settings"), "course_settings", order=90)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def course_list(request: HttpRequest) -> HttpResponse:
    taught = courses.taught_by(request.user).order_by("-id")
    form = CourseForm(posted(request), initial={"time_zone": taught[0].time_zone} if taught else None)
    if form.is_valid():
        course = _just_made(request, form) or lifecycle.create(signed_in(request), **form.cleaned_data)
        return redirect("course", course.pk)
    context = {"form": form, "courses": taught}
    return render(request, "courses/courses.html", context, status=400 if form.errors else 200)


def _just_made(request: HttpRequest, form: CourseForm, after: int = 0) -> Course | None:
    recent = signed_in(request).courses.filter(pk__gt=after, created__gt=timezone.now() - REPEATED_WITHIN)
    return recent.filter(name=form.cleaned_data["name"]).first()


@instructor_page
def overview(request: HttpRequest, course: Course) -> HttpResponse:
    context = {
        "sections": course_parts.overview_sections.render(request, course),
        "ways_in": course_parts.way_in_sections.render(request, course),
        "students": course.roster().count(),
        "address": public_link(request, "student_home", course.pk),
    }
    return render(request, "courses/overview.html", context)


@instructor_page
@jobs.heavy(when=jobs.is_post)
def copy(request: HttpRequest, course: Course) -> HttpResponse:
    initial = {"name": (_("%s (copy)") % course.name)[:80], "time_zone": course.time_zone}
    form = CopyForm(posted(request), initial=initial)
    if form.is_valid():
        try:
            made = _just_made(request, form, course.pk)
            made = made or lifecycle.copy(signed_in(request), course, **form.cleaned_data)
        except ProblemError as problem:
            form.add_error(None, problem.why)
        else:
            messages.success(request, _("The course was copied. Import its class list next."))
            return redirect("course", made.pk)
    return render(request, "courses/copy.html", {"form": form}, status=400 if form.errors else 200)


@instructor_page
def settings(request: HttpRequest, course: Course) -> HttpResponse:
    # A copy, so that the heading keeps its name while the form has a wrong one.
    form = CourseForm(posted(request), instance=Course.objects.get(pk=course.pk))
    if form.is_valid():
        form.save()
        messages.success(request, _("The course was saved."))
        return redirect("course_settings", course.pk)
    context = {"form": form, "instructors": course.instructors.order_by("username")}
    return render(request, "courses/settings.html", context, status=400 if form.errors else 200)


@instructor_page
def instructors(request: HttpRequest, course: Course) -> HttpResponse:
    leaving = next((one for one in course.instructors.all() if str(one.pk) == request.POST.get("remove")), None)
    try:
        if leaving:
            lifecycle.remove_instructor(course, leaving)
            messages.success(request, _("%s was removed.") % leaving.get_username())
        elif "username" in request.POST:
            added = lifecycle.add_instructor(course, request.POST["username"].replace("\0", ""))
            messages.success(request, _("%s teaches this course too.") % added.get_username())
    except ProblemError as problem:
        messages.error(request, problem.why)
    return redirect("course_settings", course.pk) if courses.instructs(request.user, course) else redirect("courses")


@instructor_page
@jobs.heavy()
def download(request: HttpRequest, course: Course) -> HttpResponse:
    disposition = content_disposition_header(True, f"{export.file_name(course.name)}.zip") or ""
    content = export.as_zip(course)
    return HttpResponse(content, content_type="application/zip", headers={"Content-Disposition": disposition})


@instructor_page
@jobs.heavy(when=jobs.is_post)
def erase(request: HttpRequest, course: Course) -> HttpResponse:
    form = ErasureForm(course.name, posted(request))
    if form.is_valid():
        tell_erased(request, _("The course was erased."), wiped=erasing.erase_course(course, signed_in(request)))
        return redirect("courses")
    context = {"form": form, "students": course.students.count(), "markets": course.class_markets()}
    context["sections"] = course_parts.erase_course_sections.render(request, course)
    return render(request, "courses/erase.html", context, status=400 if form.errors else 200)


def tell_erased(request: HttpRequest, done: str, *, wiped: bool) -> None:
    messages.success(request, done)
    if not wiped:
        why = _("The database was too busy to wipe its free space, where traces may remain. The next erasure wipes it.")
        messages.error(request, why)
