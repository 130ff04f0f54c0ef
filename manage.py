#!/usr/bin/env python
"""Runs a management command; installed, this is `exchange-sim`."""

from webui.cli import main

if __name__ == "__main__":
    main()
