#!/usr/bin/env python
"""Runs a command of Exchange Sim or of Django. In an installed copy, the `exchange-sim` script does the same."""

from webui.cli import main

if __name__ == "__main__":
    main()
