"""Finding the text that people read, keeping its French up to date, and compiling it: see `docs/languages.md`."""
