"""daphne, with limits that it lacks and a cheaper way to send one message to many.

Importing this installs Twisted's reactor.
"""

import struct
import zlib
from functools import lru_cache
from typing import Any

from autobahn.websocket.compress import PerMessageDeflateOffer, PerMessageDeflateOfferAccept
from daphne.http_protocol import WebRequest
from daphne.server import Server
from django.conf import settings

from ..core import garbage
from ..live.gateway import MOST_BYTES

MOST_UNSENT_BYTES = 2 * 1024 * 1024
# Above every limit on an upload, which explains itself in the reader's language.
MOST_BODY_BYTES = 64 * 1024 * 1024
TOO_LARGE = (
    b"HTTP/1.1 413 Content Too Large\r\nConnection: close\r\nContent-Type: application/json\r\n\r\n"
    b'{"reason": "too_large", "why": "A request may have at most 64 MB.", "field": ""}'
)
# Room above the gateway's limit, so that a message a little too large gets an explanation.
MOST_MESSAGE_BYTES = 4 * MOST_BYTES
WORTH_COMPRESSING = 1_400
FINAL_TEXT, COMPRESSED = 0x81, 0x40


class BoundedRequest(WebRequest):  # type: ignore[misc]
    """daphne takes in a whole body before Django sees it, so this is the only place to turn down an endless one."""

    received = 0

    def gotLength(self, length: int | None) -> None:  # noqa: N802 - Twisted's name
        super().gotLength(length)
        if length and length > MOST_BODY_BYTES:
            self._refuse()

    def handleContentChunk(self, data: bytes) -> None:  # noqa: N802
        self.received += len(data)
        if self.received <= MOST_BODY_BYTES:
            super().handleContentChunk(data)
        else:
            self._refuse()

    def process(self) -> None:
        if self.received <= MOST_BODY_BYTES:
            super().process()

    def isSecure(self) -> bool:  # noqa: N802
        """TLS ends at a proxy. Twisted would take a twentieth of a short request's time to find that out."""
        return False

    def _refuse(self) -> None:
        self.received = MOST_BODY_BYTES + 1
        if not self.channel.transport.disconnecting:
            self.channel.transport.write(TOO_LARGE)
            self.channel.loseConnection()


class BoundedServer(Server):  # type: ignore[misc]
    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        """daphne would buffer without limit for a client that has stopped reading. Cut off, it reconnects."""
        if message["type"] != "websocket.send":
            await super().handle_reply(protocol, message)
        elif protocol.state == protocol.STATE_OPEN:
            # Past autobahn, which would compress for each client anew, and hold our messages to the inbound limit.
            _write(protocol, _on_the_wire(message["text"], deflate=bool(protocol.websocket_extensions_in_use)))

    def adapt_factories(self) -> None:
        """daphne makes its factories as it starts, and has no setting for these."""
        build = self.http_factory.buildProtocol

        def build_bounded(address: object) -> Any:
            channel = build(address)
            channel.requestFactory = BoundedRequest
            return channel

        self.http_factory.buildProtocol = build_bounded
        # Twisted would write out a line for each request, and then throw it away.
        self.http_factory.log = lambda request: None
        # This call would reset daphne's choice to leave origins to the application.
        self.ws_factory.setProtocolOptions(perMessageCompressionAccept=_accept_deflate, allowNullOrigin=True)


def _write(protocol: Any, data: bytes) -> None:
    transport = protocol.transport
    unsent = len(transport.dataBuffer) - transport.offset + transport._tempDataLen
    if unsent > MOST_UNSENT_BYTES:
        protocol.dropConnection(abort=True)
    # Twisted would first ask whether the socket can be written to, which doubles the cost, and it nearly always can.
    elif not unsent and transport.connected and isinstance(sent := transport.writeSomeData(data), int):
        transport.write(data[sent:])
    else:
        transport.write(data)


def _accept_deflate(offers: list[object]) -> PerMessageDeflateOfferAccept | None:
    """Each message is compressed on its own, so that one copy serves the whole class (RFC 7692, 7.1.1.1)."""
    for offer in offers:
        if isinstance(offer, PerMessageDeflateOffer) and not offer.request_max_window_bits:
            # The autobahn that Macs get would otherwise inflate a message past the limit.
            return PerMessageDeflateOfferAccept(  # type: ignore[no-untyped-call]
                offer, no_context_takeover=True, max_message_size=MOST_MESSAGE_BYTES
            )
    return None


@lru_cache(maxsize=2)
def _on_the_wire(text: str, *, deflate: bool) -> bytes:
    """A text message as one WebSocket frame (RFC 6455, 5.2)."""
    first_byte, payload = FINAL_TEXT, text.encode()
    if deflate and len(payload) > WORTH_COMPRESSING:
        packer = zlib.compressobj(3, wbits=-zlib.MAX_WBITS)
        first_byte, payload = FINAL_TEXT | COMPRESSED, (packer.compress(payload) + packer.flush(zlib.Z_SYNC_FLUSH))[:-4]
    if len(payload) < 126:
        return struct.pack("!BB", first_byte, len(payload)) + payload
    if len(payload) < 2**16:
        return struct.pack("!BBH", first_byte, 126, len(payload)) + payload
    return struct.pack("!BBQ", first_byte, 127, len(payload)) + payload


def serve(application: Any, endpoint: str) -> bool:
    """Runs until a signal comes. False if it could not listen."""
    options: dict[str, object] = dict.fromkeys(
        ("websocket_max_message_size", "websocket_max_frame_size"), MOST_MESSAGE_BYTES
    )
    if settings.BEHIND_TLS:
        options |= {
            "proxy_forwarded_address_header": "X-Forwarded-For",
            "proxy_forwarded_proto_header": "X-Forwarded-Proto",
        }
    server = BoundedServer(application, [endpoint], **options)
    server.ready_callable = server.adapt_factories
    garbage.collect_seldom()
    server.run()
    return bool(server.listening_addresses)
