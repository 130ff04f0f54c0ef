"""Text in the browser's TypeScript. esbuild removes the types and the JSX, and tree-sitter parses what is left."""

import ast
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import tree_sitter_javascript
from tree_sitter import Language, Node, Parser

from .files import ROOT
from .found import Bare, Found, Marked

# The function that JSX becomes a call to: its arguments are the tag, the attributes, then the children.
ELEMENT = "__element"
# For each marking function, whether a context comes first, and how many forms follow.
MARKS = {"t": (False, 1), "tAs": (True, 1), "tn": (False, 2)}
READ_ALOUD = ("alt", "aria-label", "help", "label", "placeholder", "title")
# Expressions whose value is made of their parts' values.
COMBINING = ("array", "binary_expression", "parenthesized_expression", "ternary_expression")

_JAVASCRIPT = Language(tree_sitter_javascript.language())
_WORD = re.compile(r"[A-Za-z][a-z]+")
# Class names, keys and paths start in lower case, or have a capital or a hyphen inside.
_PROSE = re.compile(r"[A-Z][a-z]+([ .,:?…].*)?", re.DOTALL)


def as_javascript(paths: list[Path], base: Path) -> dict[Path, str]:
    """A template literal becomes calls to `concat`, so all text is in plain strings."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--jsx=transform", f"--jsx-factory={ELEMENT}", "--tsconfig-raw={}", "--charset=utf8"]
        options += ["--supported:template-literal=false", "--log-level=error", f"--outbase={base}"]
        subprocess.run([ROOT / "node_modules/.bin/esbuild", *paths, *options, f"--outdir={folder}"], check=True)
        return {path: (folder / path.relative_to(base)).with_suffix(".js").read_text("utf-8") for path in paths}


def in_script(javascript: str) -> Iterator[Found]:
    program = Parser(_JAVASCRIPT).parse(javascript.encode()).root_node
    if program.has_error:
        raise SyntaxError(f"tree-sitter cannot parse the script that starts: {javascript[:200]}")
    return _within(program)


def _within(node: Node, *, shown: bool = False) -> Iterator[Found]:
    """If the node's value is `shown` to the reader, any word in it counts. Elsewhere, only a capitalised phrase."""
    parts = _parts(node)
    match node.type:
        case "string":
            text = _value(node)
            if _WORD.search(text) if shown else _PROSE.fullmatch(text):
                yield Bare(text)
        case "call_expression":
            yield from _in_call(parts[0], _parts(parts[-1]), shown=shown)
        case "pair":
            yield from _within(parts[1], shown=_source(parts[0]).strip("\"'") in READ_ALOUD)
        case _:
            for part in parts:
                if not _is_compared(part, node):
                    is_condition = part == node.child_by_field_name("condition")
                    yield from _within(part, shown=shown and node.type in COMBINING and not is_condition)


def _in_call(callee: Node, arguments: list[Node], *, shown: bool) -> Iterator[Found]:
    name = _source(callee)
    if name in MARKS:
        has_context, count = MARKS[name]
        given, values = arguments[: has_context + count], arguments[has_context + count :]
        if all(one.type == "string" for one in given):
            texts = [_value(one) for one in given]
            yield Marked("browser", texts[0] if has_context else None, tuple(texts[has_context:]))
            given = []
        parts = [*((one, True) for one in given), *((one, False) for one in values)]
    elif name == ELEMENT:
        parts = [(one, position >= 2) for position, one in enumerate(arguments)]
    elif callee.type == "member_expression" and _source(_parts(callee)[-1]) == "concat":
        parts = [(one, shown) for one in (_parts(callee)[0], *arguments)]
    else:
        parts = [(one, False) for one in (callee, *arguments)]
    for part, is_shown in parts:
        yield from _within(part, shown=is_shown)


def _is_compared(part: Node, parent: Node) -> bool:
    """A string that is only compared, such as the name of a key, is never displayed."""
    operator = parent.child_by_field_name("operator")
    in_comparison = operator is not None and operator.type in ("===", "!==")
    return part.type == "string" and (in_comparison or parent.type == "switch_case")


def _parts(node: Node) -> list[Node]:
    return [child for child in node.named_children if child.type != "comment"]


def _source(node: Node) -> str:
    return (node.text or b"").decode()


def _value(string: Node) -> str:
    """The escapes that esbuild writes mean the same in Python."""
    return str(ast.literal_eval(_source(string)))
