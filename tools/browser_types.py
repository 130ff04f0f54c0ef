"""Writes `static/generated/types.ts`: a type for each answer, socket message and page's data.

It translates the JSON Schemas that the OpenAPI file is made of, so a type has the name of its schema.
"""

import json
import os
from pathlib import Path
from typing import Any, get_args

import django

from exchange_sim.clearing.commands import ContractKind
from exchange_sim.engine.allocation import rule_names
from exchange_sim.engine.phases import Phase
from exchange_sim.engine.vocabulary import Side
from exchange_sim.teaching.glossary import TERMS, Definition
from exchange_sim.teaching.rule_labels import RuleLabels

Schema = dict[str, Any]

TARGET = Path(__file__).resolve().parent.parent / "static" / "generated" / "types.ts"
HEADING = "// Written by tools/browser_types.py from the server's structs. Do not edit."
SCALARS = {"null": "null", "boolean": "boolean", "integer": "number", "number": "number", "string": "string"}
# A schema spells these out wherever they are used. The browser's code needs names for them.
CHOICES = {
    "Side": list(get_args(Side)),
    "Phase": [phase.value for phase in Phase],
    "ContractKind": list(get_args(ContractKind)),
    "RuleName": list(rule_names()),
    "TermName": list(TERMS),
}


def source() -> str:
    """Django must be set up."""
    from webui import urls  # noqa: F401 - importing the pages defines their data
    from webui.api import api, openapi
    from webui.live.socket_messages import SocketMessage
    from webui.routing.pages import PageData

    schemas = openapi.Document(api).structs
    for kind in (RuleLabels, Definition, *_descendants(PageData)):
        schemas.answer(kind)
    aliases = {"Price": "string", "SocketMessage": type_of(schemas.answer(SocketMessage))}
    aliases |= {name: " | ".join(map(json.dumps, values)) for name, values in CHOICES.items()}
    parts = [f"export type {name} = {text};" for name, text in aliases.items()]
    parts += [interface(name, schemas.named[name]) for name in sorted(schemas.answer_names())]
    return "\n\n".join([HEADING, *parts]) + "\n"


def interface(name: str, schema: Schema) -> str:
    comment = f"/** {' '.join(schema['description'].split())} */\n" if "description" in schema else ""
    fields = []
    for field, one in schema["properties"].items():
        if field in schema["required"]:
            fields.append(f"  {field}: {type_of(one)};\n")
        else:
            # A field is left out when it has its default. If that is None, the field is never null.
            fields.append(f"  {field}?: {type_of(one if 'default' in one else _without_null(one))};\n")
    return f"{comment}export interface {name} {{\n{''.join(fields)}}}"


def type_of(schema: Schema) -> str:
    match schema:
        case {"$ref": str(reference)}:
            return reference.rpartition("/")[2]
        case {"anyOf": options}:
            return " | ".join(map(type_of, options))
        case {"const": value}:
            return json.dumps(value)
        case {"enum": values}:
            named = (name for name, choices in CHOICES.items() if set(choices) == set(values))
            return next(named, " | ".join(map(json.dumps, values)))
        case {"prefixItems": parts}:
            return f"[{', '.join(map(type_of, parts))}]"
        case {"items": item}:
            return f"({text})[]" if " | " in (text := type_of(item)) else f"{text}[]"
        case {"additionalProperties": value}:
            return f"Record<string, {type_of(value)}>"
        case {"format": "decimal", "pattern": _}:
            return "Price"
        case {"type": name}:
            return SCALARS[name]
    return "unknown"


def _without_null(schema: Schema) -> Schema:
    return {"anyOf": [one for one in schema.get("anyOf", [schema]) if one != {"type": "null"}]}


def _descendants(kind: type) -> list[type]:
    children: list[type] = kind.__subclasses__()
    return [found for child in children for found in (child, *_descendants(child))]


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    django.setup()
    TARGET.parent.mkdir(exist_ok=True)
    TARGET.write_text(source(), "utf-8")
