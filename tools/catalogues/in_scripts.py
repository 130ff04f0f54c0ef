"""Text in the browser's TypeScript. esbuild first makes it plain JavaScript, regular enough to cut into tokens."""

import ast
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .files import ROOT
from .found import Bare, Found, Marked

ELEMENT = "__element"
READ_ALOUD = ("alt", "aria-label", "help", "label", "placeholder", "title")
COMPARISONS = ("===", "!==", "case")

_TOKEN = re.compile(
    r"""
    //[^\n]* | /\*.*?\*/                                      # a comment
    | /(?![ =])(?:\\.|\[(?:\\.|[^\]])*\]|[^/\n])+/             # a pattern: esbuild puts spaces around a division
    | ( "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | [\w$]+ | [=!]== | \S )
    """,
    re.VERBOSE | re.DOTALL,
)
_WORD = re.compile(r"[A-Za-z][a-z]+")
# Class names, keys and paths start in lower case, or have a capital or a hyphen inside.
_PROSE = re.compile(r"[A-Z][a-z]+([ .,:?…].*)?", re.DOTALL)


@dataclass
class _Bracket:
    """`callee` is the name before an opening parenthesis, and `key` the property being given its value."""

    callee: str
    argument: int = 0
    key: str = ""


def as_javascript(paths: list[Path], base: Path) -> dict[Path, str]:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--jsx=transform", f"--jsx-factory={ELEMENT}", "--tsconfig-raw={}", "--charset=utf8"]
        options += ["--supported:template-literal=false", "--log-level=error", f"--outbase={base}"]
        subprocess.run([ROOT / "node_modules/.bin/esbuild", *paths, *options, f"--outdir={folder}"], check=True)
        return {path: (folder / path.relative_to(base)).with_suffix(".js").read_text("utf-8") for path in paths}


def in_script(javascript: str) -> Iterator[Found]:
    tokens = [token for token in _TOKEN.findall(javascript) if token]
    values = ["", "", *tokens, ""]
    brackets, context = [_Bracket("")], None
    for position, token in enumerate(tokens):
        earlier, before, _, after = values[position : position + 4]
        inside = brackets[-1]
        if after == ":" and before in ("{", ","):
            inside.key = token.strip("\"'")
        elif token[0] in "\"'":
            text = ast.literal_eval(token)
            compared = before in COMPARISONS or after in COMPARISONS
            whole = before in ("(", ",") and after in (")", ",")
            if whole and (inside.callee, inside.argument) in (("tAs", 0), ("tn", 0)):
                context = text
            elif whole and (inside.callee, inside.argument) == ("tn", 1):
                yield Marked("browser", None, (context or "", text))
            elif whole and (inside.callee, inside.argument) in (("t", 0), ("tAs", 1)):
                yield Marked("browser", context if inside.argument else None, (text,))
            elif not compared and _is_read(text, inside):
                yield Bare(text)
        elif token in ("(", "[", "{"):
            brackets.append(_Bracket(before if token == "(" and earlier != "function" else ""))
        elif token in (")", "]", "}"):
            brackets.pop()
        elif token == ",":
            inside.argument, inside.key = inside.argument + 1, ""


def _is_read(text: str, inside: _Bracket) -> bool:
    is_child = inside.callee == ELEMENT and inside.argument >= 2
    is_computed = (inside.callee, inside.argument) in (("t", 0), ("tAs", 1))
    shown = is_child or is_computed or inside.key in READ_ALOUD
    return bool(_WORD.search(text) if shown else _PROSE.fullmatch(text))
