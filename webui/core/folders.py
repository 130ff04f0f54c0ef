"""Where things are, in a checkout and in an installed copy."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

DATA_VARIABLE = "EXCHANGE_SIM_DATA"

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE.parent
IS_CHECKOUT = (ROOT / "manage.py").exists() and (ROOT / "package.json").exists()
TEMPLATES = (ROOT if IS_CHECKOUT else PACKAGE) / "templates"
BUNDLE = PACKAGE / "bundle"


def data_folder() -> Path:
    if chosen := os.environ.get(DATA_VARIABLE):
        return Path(chosen)
    return ROOT / "data" if IS_CHECKOUT else user_data_path("exchange-sim", appauthor=False)


def prepare_data_folder() -> None:
    """Makes the folder, and a secret key that only its owner can read."""
    data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):
        descriptor = os.open(data_folder() / "secret-key", os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(50))


def secret_key() -> str:
    """Empty until the folder is prepared, and Django refuses to sign anything with an empty key."""
    try:
        return (data_folder() / "secret-key").read_text().strip()
    except OSError:
        return ""
