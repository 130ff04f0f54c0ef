"""The command line. `./run`, `manage.py`, `python -m webui` and the `exchange-sim` script all call `main`."""

from .dispatch import main

__all__ = ["main"]
