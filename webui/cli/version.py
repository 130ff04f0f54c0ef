"""Exchange Sim's version, which is written only in `pyproject.toml`."""

from ..core import folders


def version_line() -> str:
    # These are imported here because they are slow, and most runs do not ask for the version.
    import tomllib
    from importlib import metadata

    if folders.IS_CHECKOUT:
        version = tomllib.loads((folders.ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    else:
        version = metadata.version("exchange-sim")
    return f"Exchange Sim {version}"
