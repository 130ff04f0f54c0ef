"""Finds or makes a column in a learning system's gradebook."""

from typing import Any

from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiException
from pylti1p3.lineitem import LineItem

from ..homework.models import Assignment
from .claims import exact
from .client import Connector
from .failures import PlatformError
from .models import LONGEST_ADDRESS, Column, CourseLink

FULL_MARKS = 100
SCORE: Any = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
MANAGE: Any = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
READ = f"{MANAGE}.readonly"
MEDIA_TYPE = "application/vnd.ims.lis.v2.lineitemcontainer+json"


def line_item_for(link: CourseLink, assignment: Assignment | None) -> LineItem:
    name = f"exchange-sim-assignment-{assignment.pk}" if assignment else "exchange-sim-course"
    label = assignment.title if assignment else f"{link.course.name} (Exchange Sim)"
    return LineItem().set_tag(name).set_resource_id(name).set_label(label).set_score_maximum(FULL_MARKS)


def address_of(column: Column, connector: Connector) -> str:
    """It looks before it makes one, so a try whose answer was lost leaves no second column."""
    if column.url:
        return column.url
    link = column.link
    wanted = line_item_for(link, column.assignment)
    taken = set(link.columns.values_list("url", flat=True))
    url = next((url for url in _found(link, wanted, connector) if url not in taken), "")
    if not url and not column.may_create:
        raise PlatformError("no_column")
    column.url = url or _made(link, wanted, connector)
    Column.objects.filter(pk=column.pk, url="").update(url=column.url)
    return column.url


def _found(link: CourseLink, wanted: LineItem, connector: Connector) -> list[str]:
    scope = next((scope for scope in (MANAGE, READ) if scope in link.scopes), None)
    found = []
    for page in connector.pages(scope, link.line_items_url, MEDIA_TYPE) if scope and link.line_items_url else ():
        if not (isinstance(page, list) and all(isinstance(item, dict) for item in page)):
            raise PlatformError("unreadable")
        found += [item for item in page if wanted.get_tag() in (item.get("tag"), item.get("resourceId"))]
    return [url for item in found if (url := exact(item.get("id"), LONGEST_ADDRESS))]


def _made(link: CourseLink, wanted: LineItem, connector: Connector) -> str:
    if not (MANAGE in link.scopes and link.line_items_url):
        raise PlatformError("cannot_create")
    service = AssignmentsGradesService(connector, {"scope": [MANAGE], "lineitems": link.line_items_url})
    try:
        url = exact(service.create_lineitem(wanted).get_id(), LONGEST_ADDRESS)
    except LtiException as error:
        raise PlatformError("unreadable") from error
    if not url:
        raise PlatformError("unreadable")
    return url
