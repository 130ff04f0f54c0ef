"""The ASGI application: a short path and then Django for HTTP, and Channels for sockets."""

import os
from typing import Any

from channels.routing import ProtocolTypeRouter, URLRouter
from channels.sessions import CookieMiddleware
from django.core.asgi import get_asgi_application
from django.urls import re_path

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webui.settings")
_pages: Any = get_asgi_application()

# These import models, which need the call above.
from .live.sockets import MarketSocket  # noqa: E402
from .routing.short_path import ShortPath  # noqa: E402
from .routing.turns import InTurns  # noqa: E402

_socket: Any = MarketSocket.as_asgi()
# Any other path reaches the consumer too, which turns it away for having no market.
_routes: Any = [re_path(r"^ws/(?P<code>[A-Za-z0-9]+)/?$", _socket), re_path("", _socket, {"code": ""})]

_http = ShortPath(InTurns(_pages, r"/c/\d+/homework/"))

application = ProtocolTypeRouter({"http": _http, "websocket": CookieMiddleware(URLRouter(_routes))})
