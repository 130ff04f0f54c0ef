"""An instructor's uploads of real order flow. The `play_recording` command plays one."""

import re
from typing import Annotated

from django.db.models import BinaryField
from django.db.models.functions import Substr
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Struct
from ninja import Field

from exchange_sim.engine.prices import decimal_text
from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.recordings import HEAD, Outline
from exchange_sim.files.text import MEGABYTE

from .. import jobs
from ..core.problems import ProblemError
from ..models import Recording
from ..routing.bodies import file_body
from ..routing.routes import Router, SeatedRequest, taught

MOST_MEGABYTES = 50
MOST_RECORDINGS = 20
UPLOAD_COST = 50
# LOBSTER names its files TICKER_DATE_START_END_message_LEVELS.csv.
NAMED = re.compile(r"([A-Z][A-Z0-9.]{0,11})_")

router = Router("recordings")


class Upload(Struct):
    """`symbol` is a ticker to play it under, and `length` is in milliseconds."""

    recording: int
    name: str
    symbol: str
    moves: int
    length: int
    first_price: str


class Uploads(Struct):
    recordings: list[Upload]


def _upload(number: int, name: str, outline: Outline) -> Upload:
    symbol = named[1] if (named := NAMED.match(name)) else "REAL"
    return Upload(number, name, symbol, outline.moves, outline.length, decimal_text(outline.first_price))


@router.route("GET", "/recordings", role="instructor")
def list_recordings(request: SeatedRequest) -> Uploads:
    """For instructors: the LOBSTER files uploaded to this market, newest first."""
    rows = taught(request).recordings.order_by("-pk")
    heads = rows.annotate(head=Substr("data", 1, HEAD.size, output_field=BinaryField()))
    return Uploads(
        [_upload(pk, name, Outline.unpacked(bytes(head))) for pk, name, head in heads.values_list("pk", "name", "head")]
    )


@router.route(
    "POST", "/recordings", role="instructor", body=file_body(["text/csv"], MOST_MEGABYTES * MEGABYTE), cost=UPLOAD_COST
)
@jobs.heavy()
def upload_recording(request: SeatedRequest, body: bytes, name: str = "messages.csv") -> Upload:
    """For instructors. The body is a LOBSTER message file."""
    market, name = taught(request), "".join(filter(str.isprintable, name))[:200] or "messages.csv"
    if market.recordings.count() >= MOST_RECORDINGS:
        raise ProblemError(
            "too_many",
            ngettext(
                "A market keeps at most %d recording. Delete one first.",
                "A market keeps at most %d recordings. Delete one first.",
                MOST_RECORDINGS,
            )
            % MOST_RECORDINGS,
            status=409,
        )
    if len(body) > MOST_MEGABYTES * MEGABYTE:
        raise ProblemError("too_large", _("A recording may have at most %d MB.") % MOST_MEGABYTES, "file", status=413)
    jobs.report(_("Reading the file…"))
    try:
        recording = read_flow(body, name).recording
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    return _upload(market.recordings.create(name=name, data=recording.data).pk, name, recording.outline)


@router.route("DELETE", "/recordings/{recording}", role="instructor")
def delete_recording(request: SeatedRequest, recording: Annotated[int, Field(ge=1, lt=2**31)]) -> Uploads:
    """For instructors. What was played of it stays in the market's history."""
    found = Recording.objects.filter(pk=recording, market__code=request.auth.code)
    if not found.delete()[0]:
        raise ProblemError("not_found", _("This market has no such recording."), status=404)
    return list_recordings(request)
