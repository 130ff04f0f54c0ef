"""The scheme, host and port of an address, which decide whether the server may call it."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

# Stricter than any URL parser, so that no parser can find another host in an address than this does.
ADDRESS = re.compile(r"(https?)://([a-z0-9.-]+|\[[0-9a-f:]+\])(?::([0-9]{1,5}))?(?:[/?#][!-~]*)?", re.ASCII | re.I)
LOOPBACK = ("localhost", "127.0.0.1", "[::1]")
USUAL_PORTS = {"http": 80, "https": 443}


def origin_of(address: str) -> str | None:
    """None unless the address uses HTTPS, or is on this machine."""
    if not (match := ADDRESS.fullmatch(address)):
        return None
    scheme, host = match[1].lower(), match[2].lower()
    if scheme == "http" and host not in LOOPBACK:
        return None
    port = int(match[3] or USUAL_PORTS[scheme])
    return f"{scheme}://{host}" if port == USUAL_PORTS[scheme] else f"{scheme}://{host}:{port}"


def validate_address(address: str) -> None:
    if origin_of(address) is None:
        raise ValidationError(_("“%s” is not an address that starts with https://.") % address)


def validate_addresses(addresses: str) -> None:
    for address in addresses.split():
        validate_address(address)
