"""The browser's `tn`, run by Node with the compiled catalogue."""

import json
import subprocess

import pytest

from tools import front_end
from tools.catalogues.build import SCRIPT
from tools.catalogues.files import ROOT

PROGRAM = """
import { tn } from "./static/text/translate";
const told = (n) => tn("{count} share for {cash}", "{count} shares for {cash}", n, { cash: "X" });
console.log(JSON.stringify([0, 1, 2].map(told)));
"""


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("en", ["0 shares for X", "1 share for X", "2 shares for X"]),
        ("fr", ["0 action pour X", "1 action pour X", "2 actions pour X"]),
    ],
)
def test_each_language_has_its_own_rule_for_plurals(language, sentences):
    def run(*command, text):
        return subprocess.run(command, input=text, cwd=ROOT, check=True, capture_output=True, encoding="utf-8").stdout

    front_end.npm()  # Puts Node on the PATH.
    page = f"globalThis.document = {{ documentElement: {{ lang: '{language}' }} }};"
    catalogue = SCRIPT.read_text("utf-8") if language == "fr" else ""
    bundle = run(ROOT / "node_modules/.bin/esbuild", "--bundle", text=PROGRAM)

    assert json.loads(run("node", text=page + catalogue + bundle)) == sentences
