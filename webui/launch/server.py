"""daphne, with limits that it lacks. Importing this installs Twisted's reactor."""

import gc
import resource
from contextlib import suppress
from typing import Any

from daphne.server import Server
from django.conf import settings

from ..live.gateway import MOST_BYTES

MOST_UNSENT_BYTES = 2 * 1024 * 1024
OPEN_FILES = 10_240


class BoundedServer(Server):  # type: ignore[misc]
    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        """daphne would buffer without limit for a client that has stopped reading. Cut off, it reconnects."""
        if message["type"] != "websocket.send":
            await super().handle_reply(protocol, message)
            return
        if protocol.state != protocol.STATE_OPEN:
            return
        transport = protocol.transport
        if len(transport.dataBuffer) - transport.offset + transport._tempDataLen > MOST_UNSENT_BYTES:
            protocol.dropConnection(abort=True)
            return
        # The limit on a message's size is meant for what comes in, but autobahn holds our own to it too.
        inbound, protocol.maxMessagePayloadSize = protocol.maxMessagePayloadSize, 0
        try:
            protocol.handle_reply(message)
        finally:
            protocol.maxMessagePayloadSize = inbound


def serve(application: Any, endpoint: str) -> bool:
    """Runs until a signal comes. False if it could not listen."""
    # Room above the gateway's limit, so that a message a little too large gets an explanation.
    options: dict[str, object] = dict.fromkeys(
        ("websocket_max_message_size", "websocket_max_frame_size"), 4 * MOST_BYTES
    )
    if settings.BEHIND_TLS:
        options |= {
            "proxy_forwarded_address_header": "X-Forwarded-For",
            "proxy_forwarded_proto_header": "X-Forwarded-Proto",
        }
    # The usual allowance of 1,024 open files is less than a lecture hall.
    with suppress(ValueError, OSError):
        most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (OPEN_FILES if most < 0 else min(OPEN_FILES, most), most))
    server = BoundedServer(application, [endpoint], **options)
    # What is loaded by now stays for good, and a collection that walked it would hold up every socket.
    gc.freeze()
    server.run()
    return bool(server.listening_addresses)
