"""Sends the grades that wait in the outbox. Only the background work calls this."""

import datetime as dt
import time
from contextlib import closing

from django.db.models import F, QuerySet
from django.utils import timezone
from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.grade import Grade

from .client import Connector
from .columns import FULL_MARKS, SCORE, address_of
from .failures import OUTAGES, PlatformError, next_try
from .models import Column, CourseLink, Score

# After this long, other courses get their turn.
TURN_SECONDS = 20


def send_due(link: CourseLink) -> None:
    due = Score.objects.filter(column__link=link, next_try__lte=timezone.now())
    # The one that was tried last goes last, so a grade that always fails holds up no other.
    in_order = due.select_related("learner").order_by(F("timestamp").asc(nulls_first=True), "pk")
    if not (scores := list(in_order)):
        return
    columns = {column.pk: column for column in link.columns.all()}
    deadline, accepted = time.monotonic() + TURN_SECONDS, False
    with closing(Connector(link.platform)) as connector:
        for score in scores:
            if time.monotonic() > deadline:
                return
            if (column := columns.get(score.column_id)) is None:
                continue
            try:
                _send(score, _address(column, connector), connector)
            except PlatformError as error:
                error.log("grade", link.platform.name, link.course_id)
                if error.kind in OUTAGES:
                    put_off(due, error)
                    return
                if column.url and error.kind != "address":
                    put_off(due.filter(pk=score.pk), error)
                else:
                    put_off(due.filter(column=columns.pop(column.pk)), error)
            else:
                if not accepted:
                    link.platform.note_success()
                accepted = True


def _address(column: Column, connector: Connector) -> str:
    if SCORE not in column.link.scopes:
        raise PlatformError("scope")
    return address_of(column, connector)


def _send(score: Score, url: str, connector: Connector) -> None:
    """Each try has a later timestamp than the last, by a whole second, since Moodle compares no finer than that."""
    timestamp = timezone.now()
    if score.timestamp:
        timestamp = max(timestamp, score.timestamp + dt.timedelta(seconds=1))
    stored = Score.objects.filter(pk=score.pk)
    # Stored first, because the system may take a grade whose answer never arrives. An erased student's is not sent.
    if stored.update(timestamp=timestamp):
        AssignmentsGradesService(connector, {"scope": [SCORE], "lineitem": url}).put_grade(_grade(score, timestamp))
        stored.update(next_try=None, tries=0, failure=[])


def _grade(score: Score, timestamp: dt.datetime) -> Grade:
    grade = Grade().set_user_id(score.learner.sub).set_timestamp(timestamp.isoformat(timespec="milliseconds"))
    if score.percent is None:
        return grade.set_activity_progress("Initialized").set_grading_progress("NotReady")
    if score.submitted:
        grade.set_extra_claims({"submission": {"submittedAt": score.submitted.isoformat(timespec="milliseconds")}})
    grade.set_score_given(float(score.percent)).set_score_maximum(FULL_MARKS)
    return grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")


def put_off(scores: QuerySet[Score], error: PlatformError) -> None:
    for tries in set(scores.values_list("tries", flat=True)):
        scores.filter(tries=tries).update(tries=tries + 1, next_try=next_try(tries + 1), failure=error.failure)
