"""daphne, with limits that it lacks. Importing this installs Twisted's reactor."""

from typing import Any

from daphne.server import Server

from ..asgi import application
from ..live.gateway import MOST_BYTES

MOST_UNSENT_BYTES = 2 * 1024 * 1024


class BoundedServer(Server):  # type: ignore[misc]
    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        """daphne would buffer without limit for a client that has stopped reading. Cut off, it reconnects."""
        if message["type"] == "websocket.send":
            transport = protocol.transport
            if protocol.state != protocol.STATE_OPEN:
                return
            if len(transport.dataBuffer) - transport.offset + transport._tempDataLen > MOST_UNSENT_BYTES:
                protocol.dropConnection(abort=True)
                return
        await super().handle_reply(protocol, message)


def serve(endpoint: str) -> bool:
    """Runs until a signal comes. False if it could not listen."""
    # Room above the gateway's limit, so that a message a little too large gets an explanation.
    most = 4 * MOST_BYTES
    server = BoundedServer(application, [endpoint], websocket_max_message_size=most, websocket_max_frame_size=most)
    server.run()
    return bool(server.listening_addresses)
