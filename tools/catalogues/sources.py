"""All the product's text, and the catalogue file that each piece belongs in."""

import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import django

from exchange_sim.files.lessons import shipped_lessons

from .files import ROOT
from .found import Found, Marked
from .in_python import in_python
from .in_scripts import as_javascript, in_script
from .in_templates import in_template

# These modules have enough text for a catalogue file of their own, wherever they are.
OWN_AREAS = ("clearing", "refusals")


def area_of(path: str) -> str:
    """The name of the file's folder under its top one: `roster` for both `webui/roster/` and `templates/roster/`."""
    file = PurePosixPath(path)
    if file.suffix == ".py" and file.stem in OWN_AREAS:
        return file.stem
    folders = file.parent.parts if file.suffix else file.parts
    return folders[1] if len(folders) > 1 else "general"


def everything() -> list[tuple[str, Found]]:
    """Each piece with the path of its file. Text that is used twice goes in the area where it comes first."""
    return [(path.relative_to(ROOT).as_posix(), piece) for path, pieces in _files() for piece in pieces]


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
        texts = [scenario.group, scenario.title, scenario.summary]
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
