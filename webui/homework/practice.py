"""Trading a case alone, with no mark. Each market draws its own secrets."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from exchange_sim.cases import Case
from exchange_sim.cases.documents import as_json

from ..core.problems import ProblemError
from ..models import Course, Student
from ..models.cases import OWN_PREFIX
from .assignments import published_in
from .content import case_from, repeats_secrets, shipped_cases
from .models import SoloMarket


def cases_for(course: Course) -> dict[str, Case]:
    """The instructor's own cases that are open as homework and would give nothing away, and the shipped ones."""
    opened = published_in(course).filter(case__startswith=OWN_PREFIX, opens__lte=timezone.now())
    own = [case_from(*found) for found in opened.values_list("case_document", "case")]
    return {case.key: case for case in (*(one for one in own if not repeats_secrets(one)), *shipped_cases())}


def start(student: Student, key: str) -> SoloMarket:
    """A student has one practice at a time. Asking for the same case again goes back to it."""
    if (case := cases_for(student.course).get(key)) is None:
        raise ProblemError("unknown_case", _("This case cannot be practised."), "case", status=404)
    # An instructor's debrief may say how the case is won.
    document = {name: part for name, part in case.document.items() if name != "debrief" or OWN_PREFIX not in key}
    with transaction.atomic():
        Student.objects.select_for_update().get(pk=student.pk)
        going = SoloMarket.objects.filter(student=student, attempt=None).exclude(state=SoloMarket.State.ENDED)
        if same := going.filter(case=key, stopping=False).first():
            return same
        going.update(stopping=True)
        return SoloMarket.objects.create(student=student, case=key, case_document=as_json(document))
