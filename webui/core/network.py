"""This machine's address, as others on its network would type it."""

import socket

import psutil


def lan_address() -> str:
    """Read from the network interfaces; nothing is sent. Wired and wireless ones come before virtual ones."""
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (not name.startswith(("e", "w")), address.address)
        for name, addresses in psutil.net_if_addrs().items()
        for address in addresses
        if name in running and address.family == socket.AF_INET and not address.address.startswith(("127.", "169.254."))
    ]
    return min(found)[1] if found else socket.gethostname()
