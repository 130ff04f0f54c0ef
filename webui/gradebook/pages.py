"""The instructor's pages of the gradebook."""

from base64 import b64encode
from fractions import Fraction

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange_sim.files.grade_files import MOST_MEGABYTES
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..models import Course
from ..routing.course_pages import instructor_page
from ..routing.routes import signed_in
from . import exports, overrides
from .forms import GradeFileForm, GradingForm, ItemForm, OverrideForm
from .grades import gradebook_of, gradebook_to_show
from .grid import is_to_come, rows_of
from .items import round_title
from .mistakes import class_mistakes
from .models import COURSE_GRADE, Category, Grading, ItemSetting

LARGE_CLASS = 60


def _is_large(request: HttpRequest, course: Course, **_parameters: object) -> bool:
    return course.students.count() > LARGE_CLASS


@instructor_page
@jobs.heavy(when=_is_large)
def gradebook(request: HttpRequest, course: Course) -> HttpResponse:
    book = gradebook_to_show(course)
    grades = [one.fraction for one in book.grades.values() if one.fraction is not None]
    to_come = [item for item in book.items.values() if is_to_come(book, item)]
    items = [item for item in book.items.values() if "all" in request.GET or item not in to_come]
    by_category = {one: its for one in Category if (its := [item for item in items if item.category is one])}
    alerts = {item: sum(map(item.open_alerts, book.sources.students)) for item in items if not item.setting.left_out}
    context = {
        "items": items,
        "categories": [(one.label, book.sources.grading.weights[one], its) for one, its in by_category.items()],
        "rows": rows_of(book, list(by_category), items),
        "to_come": len(to_come),
        "average": sum(grades, Fraction()) / len(grades) if grades else None,
        "alerted": [item for item, count in alerts.items() if count],
        "damaged": [round_title(record.round) for record in book.sources.records if record.damaged],
    }
    return render(request, "gradebook/gradebook.html", context)


@instructor_page
@jobs.heavy()
def gradebook_csv(request: HttpRequest, course: Course) -> HttpResponse:
    return exports.attachment(exports.gradebook_csv(gradebook_of(course)), "gradebook.csv", "text/csv; charset=utf-8")


@instructor_page
def weights(request: HttpRequest, course: Course) -> HttpResponse:
    form = GradingForm(request.POST or None, Grading.objects.filter(course=course).first() or Grading())
    if form.is_valid():
        Grading.objects.update_or_create(course=course, defaults=form.values())
        messages.success(request, _("The weights and rules were saved."))
        return redirect("gradebook", course.pk)
    return render(request, "gradebook/weights.html", {"form": form}, status=400 if form.errors else 200)


@instructor_page
@jobs.heavy(when=_is_large)
def item(request: HttpRequest, course: Course, key: str) -> HttpResponse:
    book = gradebook_to_show(course)
    if (found := book.items.get(key)) is None:
        raise Http404
    form = ItemForm(request.POST or None, found.setting, found.rule)
    if form.is_valid():
        ItemSetting.objects.update_or_create(course=course, key=key, defaults=form.cleaned_data)
        messages.success(request, _("The item was saved."))
        return redirect(request.path)
    marks = [(one.student, one.marks[key], found.open_alerts(one.student)) for one in book.grades.values()]
    context = {"item": found, "form": form, "marks": marks}
    return render(request, "gradebook/item.html", context, status=400 if form.errors else 200)


@instructor_page
def student_marks(request: HttpRequest, course: Course, student_id: int, key: str = COURSE_GRADE) -> HttpResponse:
    """One student's course grade or, with a `key`, one of their marks. Either can be overridden here."""
    student = get_object_or_404(course.students, pk=student_id)
    grade = gradebook_to_show(course, [student.pk]).grades[student.pk]
    if (mark := grade.marks.get(key)) is None and key != COURSE_GRADE:
        raise Http404
    if (number := request.POST.get("undo", "")).isdecimal() and len(number) < 16:
        overrides.undo(student, int(number), signed_in(request))
        messages.success(request, _("The change was undone."))
        return redirect(request.path)
    form = OverrideForm(request.POST or None, can_excuse=mark is not None)
    if form.is_valid():
        overrides.override(student, key, form.cleaned_data["percent"], form.cleaned_data["note"], signed_in(request))
        messages.success(request, _("The change was saved."))
        return redirect(request.path)
    history = student.overrides.filter(key=key).select_related("by", "undone_by").reverse()
    context = {"student": student, "grade": grade, "form": form, "history": history, "instructor": True}
    if mark:
        context |= mark.evidence(student) | {"alerts": mark.item.open_alerts(student)}
    template = "gradebook/mark.html" if mark else "gradebook/student.html"
    return render(request, template, context, status=400 if form.errors else 200)


@instructor_page
@jobs.heavy(when=jobs.is_post)
def grade_file(request: HttpRequest, course: Course) -> HttpResponse:
    """The answer carries the file in its link, so that nothing of the learning system's is stored here."""
    form = GradeFileForm(request.POST or None, request.FILES or None, initial={"column": exports.USUAL_TITLE})
    if form.is_valid():
        upload, column, points = (form.cleaned_data[name] for name in ("file", "column", "points"))
        try:
            made = exports.grade_file(course, upload.read(MOST_MEGABYTES * MEGABYTE + 1), upload.name, column, points)
        except ProblemError as problem:
            form.add_error(problem.field or None, problem.why)
        else:
            matched = [(row, made.students[row.student]) for row in made.filled.matched]
            context = {
                "made": made,
                "filled": made.filled,
                "matched": matched,
                "by_name": [pair for pair in matched if pair[0].by_name],
                "written": sum(row.grade is not None for row, _student in matched),
                "kept": sum(row.grade is None for row, _student in matched),
                "link": f"data:application/octet-stream;base64,{b64encode(made.filled.data).decode()}",
            }
            return render(request, "gradebook/filled_file.html", context)
    return render(request, "gradebook/grade_file.html", {"form": form}, status=400 if form.errors else 200)


@instructor_page
@jobs.heavy(when=_is_large)
def mistakes(request: HttpRequest, course: Course) -> HttpResponse:
    return render(request, "gradebook/mistakes.html", {"topics": class_mistakes(course, signed_in(request))})
