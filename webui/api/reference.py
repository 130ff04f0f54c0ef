"""The API's reference page, drawn from the OpenAPI file, and the file itself."""

import json
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from exchange_sim.language import phrase, translate

from ..access import rate_limits
from . import api, openapi
from .schemas import Json

GROUPS = {
    "market": phrase("The market"),
    "orders": phrase("Orders and commands"),
    "account": phrase("Your account"),
    "markets": phrase("Running markets"),
    "courses": phrase("Courses"),
    "people": phrase("Students and members"),
    "results": phrase("Results"),
    "surveillance": phrase("Surveillance"),
    "teaching": phrase("Lessons and explanations"),
    "clearing": phrase("Clearing"),
    "recordings": phrase("Real order flow"),
}
ORDER = {"symbol": "XYZ", "side": "buy", "quantity": 100, "price": "9.00"}
EXAMPLES: dict[str, Json] = {
    "join": {"code": "DEMO", "name": "Ada"},
    "place_order": {"id": "o1", **ORDER},
    "preview_order": ORDER,
    "amend_order": {"quantity": 200},
    "send_command": {"action": "cancel", "id": "o1"},
    "make_market": {"case": "market-making"},
}


class Word(NamedTuple):
    """A piece of a type's name, and the schema that it links to."""

    text: str
    link: str = ""


@cache
def _document() -> Json:
    return openapi.document(api)


@require_safe
def openapi_file(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_document())


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    document = _document()
    groups: defaultdict[str, list[Json]] = defaultdict(list)
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            groups[operation.get("tags", ["market"])[0]].append(_operation(method.upper(), path, operation))
    context = {
        "groups": [(tag, translate(GROUPS.get(tag, tag)), operations) for tag, operations in groups.items()],
        "schemas": [
            {"name": name, "text": _prose(schema.get("description", "")), "fields": _fields(schema)}
            for name, schema in document["components"]["schemas"].items()
        ],
        "failures": [(status, translate(text)) for status, text in openapi.FAILURES.items()],
        "address": request.build_absolute_uri("/").rstrip("/"),
        "host": request.get_host(),
        "per_second": rate_limits.PER_SECOND,
    }
    return render(request, "api/reference.html", context)


def _operation(method: str, path: str, operation: Json) -> Json:
    bodies = operation.get("requestBody", {}).get("content", {})
    body = bodies.get("application/json", {}).get("schema", {})
    schemas = _document()["components"]["schemas"]
    body = schemas[body["$ref"].rpartition("/")[2]] if "$ref" in body else body
    example = EXAMPLES.get(operation["operationId"], dict.fromkeys(body.get("required", ())))
    return {
        "id": operation["operationId"],
        "method": method,
        "path": path,
        "text": _prose(operation.get("description", "")),
        "open": not operation["security"],
        "parameters": [
            _field(one["name"], one["schema"], required=one["required"]) | {"place": one["in"]}
            for one in operation["parameters"]
        ],
        "fields": _fields(body),
        "body": [] if "properties" in body else _content(bodies),
        "answer": _content(operation["responses"]["200"]["content"]),
        "takes_file": bool(bodies) and not body,
        "example": json.dumps(example) if body else "",
    }


def _prose(text: str) -> list[str]:
    """Plain text and code by turns."""
    return translate(" ".join(text.split())).split("`")


def _fields(schema: Json) -> list[Json]:
    properties = schema.get("properties", {})
    return [_field(name, one, required=name in schema.get("required", ())) for name, one in properties.items()]


def _field(name: str, schema: Json, *, required: bool) -> Json:
    default = json.dumps(schema["default"]) if schema.get("default") is not None else ""
    return {"name": name, "type": _type(schema), "required": required, "default": default}


def _content(content: Json) -> list[Word]:
    if "application/json" in content:
        return _type(content["application/json"]["schema"])
    return [Word(_("a file"))] if content else []


def _type(schema: Json) -> list[Word]:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        # People know a command by its action.
        action = _document()["components"]["schemas"][name].get("properties", {}).get("action", {}).get("const")
        return [Word(action or name, name)]
    if options := schema.get("anyOf"):
        return [word for option in options for word in (Word(" | "), *_type(option))][1:]
    if choices := schema.get("enum") or ([schema["const"]] if "const" in schema else []):
        return [Word(" | ".join(map(json.dumps, choices)))]
    if parts := schema.get("prefixItems") or ([schema["items"]] if "items" in schema else []):
        return [Word("["), *[word for part in parts for word in (Word(", "), *_type(part))][1:], Word("]")]
    if isinstance(values := schema.get("additionalProperties"), dict) and values:
        return [Word("{string: "), *_type(values), Word("}")]
    return [Word(schema.get("format") or schema.get("type", "any"))]
