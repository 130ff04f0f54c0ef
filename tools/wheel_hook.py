"""Builds the browser bundle and the catalogues into the wheel, so that an installed copy needs no Node."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatchling loads this file alone, outside its package.
FRONT_END = runpy.run_path(str(Path(__file__).with_name("front_end.py")))


class BundleHook(BuildHookInterface):  # type: ignore[type-arg]
    def dependencies(self) -> list[str]:
        return [] if FRONT_END["has_node"]() else [FRONT_END["NODE_WHEEL"]]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        FRONT_END["build"](with_types=False)
