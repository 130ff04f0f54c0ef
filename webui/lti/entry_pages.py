"""The last step of a launch, which signs the person in. The first time, it may have a question for them."""

from http import HTTPStatus
from typing import Any

from django import forms
from django.contrib import auth, messages
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods

from .. import jobs
from ..access import courses, seats
from ..core.problems import ProblemError
from ..courses import roster
from ..models import Course, Student
from . import learners, links, logins, tokens
from .claims import Launch
from .framing import explaining, offer_return
from .launch_pages import COOKIE
from .models import CourseLink, Learner, Platform


def _is_new_to_a_large_course(_request: HttpRequest, state: str) -> bool:
    """Such a student is compared with the whole roster, and seated in every market."""
    arrival = logins.arrival_of(state)
    if not (arrival and (launch := arrival.launch) and launch.person.role == "student"):
        return False
    link = links.link_of(launch)
    if link is None or link.learners().filter(sub=launch.person.sub, left=False).exclude(student=None).exists():
        return False
    return roster.is_large(link.course_id)


@require_http_methods(["GET", "POST"])
@explaining
@jobs.heavy(when=_is_new_to_a_large_course)
def enter(request: HttpRequest, state: str) -> HttpResponse:
    if (arrival := logins.arrival_of(state)) is None:
        raise tokens.expired()
    if arrival.launch:
        offer_return(request, arrival.launch.return_url, Platform.objects.filter(pk=arrival.launch.platform_id))
    if not constant_time_compare(request.COOKIES.get(COOKIE, ""), arrival.secret):
        why = _("Your browser did not keep our cookie. Allow cookies, and open the link in a new window.")
        raise ProblemError("forbidden", why, status=403)
    if launch := arrival.launch:
        answer = _let_in(request, launch)
        if isinstance(answer, HttpResponse):
            return answer
        arrival.launch, arrival.destination = None, answer
        logins.keep(state, arrival)
    return redirect(arrival.destination)


def _let_in(request: HttpRequest, launch: Launch) -> HttpResponse | str:
    """The address to go to once the person is in, or else a page with a question."""
    platform = tokens.enabled_platform(launch.platform_id)
    if not launch.context_id:
        raise ProblemError("bad_request", _("Open Exchange Sim from inside a course."))
    if launch.person.role == "instructor":
        return _as_instructor(request, platform, launch)
    if launch.person.role != "student":
        why = _(
            "Only the course's instructors and students can come in this way, and you have another role in it. "
            "If you help to teach it, ask the instructor to add your account on the exchange to the course."
        )
        raise ProblemError("forbidden", why, status=403)
    if (link := links.link_of(launch)) is None:
        raise ProblemError(
            "not_found", _("Your instructor has not set up this course yet. Come back later."), status=404
        )
    return _as_student(request, link, launch)


def _as_student(request: HttpRequest, link: CourseLink, launch: Launch) -> HttpResponse | str:
    links.note_launch(link, launch)
    (learner,) = learners.admit(link, [launch.person])
    context: dict[str, object] = {"course": link.course, "learner": learner}
    if learner.student is None and request.method == "POST":
        try:
            learners.match(link, {learner: _own_entry(request, link)})
        except ProblemError as problem:
            context |= {"problem": problem.why, "code": request.POST.get("code", "")}
        learner = Learner.objects.get(pk=learner.pk)
    if (student := learner.student) is None:
        return render(request, "lti/personal_code.html", context, status=400 if "problem" in context else 200)
    if student.removed:
        raise ProblemError("forbidden", _("You are not on this course's roster. Ask your instructor."), status=403)
    courses.sign_in(request.session, student)
    assignment = links.assignment_of(link, launch)
    if assignment and assignment.published:
        return reverse("homework:assignment", args=[link.course_id, assignment.pk])
    if launch.assignment:
        messages.info(request, _("That assignment is not available. Here is the rest of your course."))
    return reverse("student_home", args=[link.course_id])


def _own_entry(request: HttpRequest, link: CourseLink) -> Student | None:
    if "new" in request.POST:
        return None
    found = None
    try:
        found = seats.look_up(request.POST.get("code", ""), request.META["REMOTE_ADDR"])
    except ProblemError as problem:
        if problem.status != HTTPStatus.NOT_FOUND:
            raise
    if not (isinstance(found, Student) and found.course_id == link.course_id):
        raise ProblemError("unknown_student", _("No student of this course has this code."), "code")
    return found


class ConnectForm(forms.Form):
    course = forms.ModelChoiceField(
        Course.objects.none(), label=gettext_lazy("Course"), required=False, empty_label=gettext_lazy("A new course")
    )
    course_grade = forms.BooleanField(
        label=gettext_lazy("Send the course grade to a column of its own"),
        help_text=gettext_lazy("It includes the assignments, so count either it or their columns, and not both."),
        required=False,
        initial=True,
    )

    def __init__(self, user: User | None, *arguments: Any) -> None:
        super().__init__(*arguments)
        if own := links.linkable(user):
            self.fields["course"].queryset = own  # type: ignore[attr-defined]
        else:
            self.fields["course"].widget = forms.HiddenInput()


def _as_instructor(request: HttpRequest, platform: Platform, launch: Launch) -> HttpResponse | str:
    account, link = links.account_of(platform, launch.person), links.link_of(launch)
    if account and not account.is_active:
        raise ProblemError("forbidden", _("Your account on the exchange is closed. Ask an admin."), status=403)
    # Whoever runs the learning system can launch as anyone in it, and must not become an admin here that way.
    if account and (account.is_staff or account.is_superuser) and request.user != account:
        return redirect_to_login(request.path)
    if not (account and link):
        user = account or (request.user if isinstance(request.user, User) else None)
        form = ConnectForm(user, request.POST if request.method == "POST" else None)
        if not form.is_valid():
            context = {"form": form, "platform": platform, "launch": launch, "link": link, "known": account}
            return render(request, "lti/connect.html", context | {"account": user})
        account, link = _connect(platform, launch, user, form)
    link.course.instructors.add(account)
    links.note_launch(link, launch)
    if request.user != account:
        auth.login(request, account)
    if assignment := links.assignment_of(link, launch):
        return reverse("assignment", args=[link.course_id, assignment.pk])
    if launch.assignment:
        messages.warning(request, _("That link is to an assignment that this course does not have. Choose it again."))
    return reverse("course", args=[link.course_id])


@transaction.atomic
def _connect(platform: Platform, launch: Launch, user: User | None, form: ConnectForm) -> tuple[User, CourseLink]:
    """Under a lock, so that a double click makes one account and one course."""
    Platform.objects.select_for_update().get(pk=platform.pk)
    account = links.account_of(platform, launch.person) or links.connect_account(platform, launch.person, user)
    if link := links.link_of(launch):
        return account, link
    chosen = form.cleaned_data["course"]
    if chosen and chosen not in links.linkable(account):
        raise ProblemError("forbidden", _("Only a course's own instructor can connect it. Go back."), status=403)
    course = chosen or Course.objects.create(name=launch.context_title or platform.name)
    return account, links.connect_course(launch, course, course_grade=form.cleaned_data["course_grade"])
