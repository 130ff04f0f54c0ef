"""All the product's text, and the catalogue file that each piece belongs in."""

import os
from collections.abc import Iterator
from pathlib import Path

import django

from exchange_sim.files.lessons import shipped_lessons

from .files import ROOT
from .found import Found, Marked
from .in_python import in_python
from .in_scripts import as_javascript, in_script
from .in_templates import in_template

# A file's area is the first whose folders it is in. Text used in two areas goes with the earlier one.
AREAS = {
    "trading": tuple(
        f"static/{name}/" for name in ("api", "ui", "rules", "book", "live", "ticket", "account", "trading")
    ),
    "admin": ("webui/admin", "webui/models", "templates/admin"),
    "classes": (
        *("static/classes", "static/controls", "webui/markets", "webui/roster", "webui/results"),
        *("templates/markets", "templates/roster", "templates/results"),
    ),
    "clearing": (
        *("static/clearing", "webui/clearing", "templates/clearing"),
        *("exchange_sim/teaching/clearing.py", "exchange_sim/teaching/adjustments.py"),
    ),
    "refusals": ("exchange_sim/teaching/refusals.py",),
    "teaching": (
        *(f"static/{name}/" for name in ("playback", "explanations", "lessons", "sandbox", "rewind")),
        "webui/teaching",
        "templates/teaching",
        "exchange_sim/teaching",
    ),
    "cases": ("exchange_sim/cases",),
    "lessons": ("exchange_sim/lessons",),
    "files": ("exchange_sim/files", "webui/recordings", "templates/recordings"),
    "api": ("webui/api", "webui/routing", "webui/trading/api", "webui/rit", "templates/api"),
    "general": ("",),
}


def area_of(path: str) -> str:
    return next(area for area, folders in AREAS.items() if path.startswith(folders))


def everything() -> list[tuple[str, Found]]:
    """Each piece with the path of its file, in the order of the areas and then of the source."""
    found = [(path.relative_to(ROOT).as_posix(), piece) for path, pieces in _files() for piece in pieces]
    return sorted(found, key=lambda one: list(AREAS).index(area_of(one[0])))


def _files() -> Iterator[tuple[Path, Iterator[Found]]]:
    for path in sorted([*(ROOT / "exchange_sim").rglob("*.py"), *(ROOT / "webui").rglob("*.py")]):
        if "migrations" not in path.parts:
            yield path, in_python(path.read_text("utf-8"))
    for path in sorted((ROOT / "templates").rglob("*.html")):
        yield path, in_template(path.read_text("utf-8"))
    scripts = sorted(path for path in (ROOT / "static").rglob("*.ts*") if not path.name.endswith(".d.ts"))
    for path, javascript in as_javascript(scripts, ROOT / "static").items():
        yield path, in_script(javascript)
    yield ROOT / "exchange_sim" / "lessons", _in_lessons()
    yield ROOT / "webui" / "api", _in_api_reference()


def _in_lessons() -> Iterator[Found]:
    for lesson in shipped_lessons().values():
        scenario = lesson.scenario
        texts = [scenario.title, scenario.summary]
        for step in scenario.steps:
            texts.append(step.note)
            if question := step.question:
                texts += [question.text, *question.labels, question.explain]
        yield from (Marked("exchange", None, (text,)) for text in [*texts, scenario.takeaway] if text)


def _in_api_reference() -> Iterator[Found]:
    """The reference page translates the descriptions in the OpenAPI file, which come from docstrings."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webui.settings")
    django.setup()
    from webui.api import api, openapi

    document = openapi.document(api)
    operations = [operation for methods in document["paths"].values() for operation in methods.values()]
    for described in (*operations, *document["components"]["schemas"].values()):
        if text := " ".join(described.get("description", "").split()):
            yield Marked("exchange", None, (text,))
