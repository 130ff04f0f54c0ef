"""Writes the engine's table of phases as `static/generated/phases.ts`.

The bundle needs it, so this uses only the standard library: a wheel is built without the project's dependencies.
"""

import json
import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "static" / "generated" / "phases.ts"


def source() -> str:
    phases = runpy.run_path(str(ROOT / "exchange_sim" / "engine" / "phases.py"))
    allows = phases["Allows"]._fields
    table = {phase.value: {name: getattr(phase, name) for name in allows} for phase in phases["Phase"]}
    written = json.dumps(table, indent=2, default=sorted)
    return f"// Written by tools/browser_phases.py. Do not edit.\n\nexport const PHASES = {written};\n"


if __name__ == "__main__":
    TARGET.parent.mkdir(exist_ok=True)
    TARGET.write_text(source())
