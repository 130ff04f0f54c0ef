"""What an instructor sees of an assignment: who has done it, each attempt in full, and one student's extension."""

from collections import Counter

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from .. import jobs
from ..access.members import LARGE_CLASS
from ..models import Course, Student
from ..routing.course_pages import instructor_page
from . import summaries
from .attempts import changing, follow_due_times
from .content import case_from, least_minutes, minutes_of, repeats_secrets
from .forms import ExtensionForm
from .marks import announce, close_overdue, marks_for
from .models import Assignment, Attempt, SoloMarket
from .pages import has_started
from .question_pages import answer_or_404, render_question


@instructor_page
@jobs.heavy(when=lambda _request, course, number: course.students.count() > LARGE_CLASS)
def progress(request: HttpRequest, course: Course, number: int) -> HttpResponse:
    assignment = get_object_or_404(course.assignments, pk=number)
    if request.method == "POST":
        return _act_on(request, assignment)
    marks, extended = marks_for(assignment), set(assignment.extensions.values_list("student", flat=True))
    rows = [
        {
            "student": student,
            "status": summaries.status_of(marks[student.pk]),
            "mark": summaries.percent(marks[student.pk].fraction),
            "alerts": marks[student.pk].open_alerts,
            "attempts": [summaries.attempt_row(one) for one in marks[student.pk].attempts],
            "terms": marks[student.pk].terms if student.pk in extended else None,
        }
        for student in course.roster().filter(pk__in=marks)
    ]
    case = case_from(assignment.case_document, assignment.case) if assignment.case else None
    context = {
        "assignment": assignment,
        "state": summaries.state_of(assignment),
        "contents": summaries.contents_of(assignment),
        "marking": summaries.marking_of(assignment),
        "rows": rows,
        "tally": sorted(Counter(str(row["status"]) for row in rows).items()),
        "started": has_started(assignment),
        "repeats_secrets": case and repeats_secrets(case),
        "cuts_steps": case and minutes_of(case, assignment.minutes) < least_minutes(case),
        "waiting": SoloMarket.objects.filter(attempt__assignment=assignment, state="waiting", market=None).count(),
    }
    return render(request, "homework/progress.html", context)


def _act_on(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    with changing(assignment) as assignment:
        if "delete" in request.POST:
            assignment.delete()
            messages.success(request, _("The assignment has been deleted."))
            return redirect("assignments", assignment.course_id)
        if "clear" in request.POST:
            assignment.attempts.all().delete()
            assignment.published = False
            messages.success(request, _("Every attempt has been deleted, and the assignment is a draft again."))
        elif "publish" in request.POST and assignment.due <= timezone.now():
            messages.error(request, _("This time has passed, so every student would miss it."))
            return redirect("edit_assignment", assignment.course_id, assignment.pk)
        elif "publish" in request.POST:
            assignment.published = True
            messages.success(request, _("Saved. Students can see it."))
        assignment.save(update_fields=["published"])
        announce(assignment)
    return redirect(request.path)


@instructor_page
def one_student(request: HttpRequest, course: Course, number: int, student_id: int) -> HttpResponse:
    assignment = get_object_or_404(course.assignments, pk=number)
    student = get_object_or_404(course.students, pk=student_id)
    initial = assignment.extensions.filter(student=student).values("due", "extra_attempts").first()
    form = ExtensionForm(request.POST if request.method == "POST" else None, assignment, dict(initial or {}))
    if form.is_valid():
        _extend(assignment, student, form)
        messages.success(request, _("Saved for %s.") % student.name)
        return redirect(request.path)
    mark = marks_for(assignment, [student.pk])[student.pk]
    context = {
        "assignment": assignment,
        "student": student,
        "form": form,
        "terms": mark.terms,
        "status": summaries.status_of(mark),
        "mark": summaries.percent(mark.fraction),
        "rows": [summaries.attempt_row(one, mark) for one in mark.attempts],
        "lessons_shown": any(one.lessons_shown for one in mark.attempts),
    }
    return render(request, "homework/student.html", context, status=400 if form.errors else 200)


def _extend(assignment: Assignment, student: Student, form: ExtensionForm) -> None:
    given = {"due": form.cleaned_data["due"], "extra_attempts": form.cleaned_data["extra_attempts"] or 0}
    with changing(assignment) as assignment:
        if any(given.values()):
            assignment.extensions.update_or_create(student=student, defaults=given)
        else:
            assignment.extensions.filter(student=student).delete()
        follow_due_times(assignment)
        announce(assignment, [student.pk])


def _attempt_or_404(course: Course, number: int) -> Attempt:
    attempts = Attempt.objects.filter(student__course=course).select_related("assignment", "student")
    close_overdue(get_object_or_404(attempts, pk=number).assignment)
    return get_object_or_404(attempts, pk=number)


@instructor_page
def attempt_page(request: HttpRequest, course: Course, number: int) -> HttpResponse:
    """A POST deletes the attempt, which gives it back to the student."""
    attempt = _attempt_or_404(course, number)
    assignment = attempt.assignment
    if request.method == "POST":
        with changing(assignment):
            Attempt.objects.filter(pk=number).delete()
            announce(assignment, [attempt.student_id])
        messages.success(request, _("The attempt has been deleted."))
        return redirect("assignment_student", course.pk, assignment.pk, attempt.student_id)
    answers = [
        summaries.answer_row(assignment, one, marked=True) | {"reachable": True, "saved": one.saved}
        for one in attempt.answers.all()
    ]
    context = {"assignment": assignment, "answers": answers, "marking": summaries.marking_of(assignment)}
    return render(request, "homework/student_attempt.html", summaries.attempt_row(attempt) | context)


@instructor_page
def question_page(request: HttpRequest, course: Course, number: int, question: int) -> HttpResponse:
    attempt = _attempt_or_404(course, number)
    answer = answer_or_404(list(attempt.answers.all()), question)
    return render_question(request, attempt, answer, reviewing=True, student=str(attempt.student))
