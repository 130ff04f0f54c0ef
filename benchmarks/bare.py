"""The product's own daphne with nothing behind it: it answers each path with the bytes that were last PUT there."""

import os
import socket
from typing import Any

_answers: dict[str, bytes] = {}


async def application(scope: dict[str, Any], receive: Any, send: Any) -> None:
    if scope["method"] == "PUT":
        body, more = b"", True
        while more:
            message = await receive()
            body, more = body + message["body"], message["more_body"]
        _answers[scope["path"].removeprefix("/answers")] = body
    answer = _answers.get(f"/{scope['method']}{scope['path']}", b"")
    headers = [(b"Content-Type", b"application/json"), (b"Content-Length", b"%d" % len(answer))]
    await send({"type": "http.response.start", "status": 200, "headers": headers})
    await send({"type": "http.response.body", "body": answer})


def _serve() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    import django

    django.setup()
    from webui.launch.server import serve

    with socket.create_server(("127.0.0.1", 0), backlog=1_024) as listener:
        listener.setblocking(False)
        print(listener.getsockname()[1], flush=True)
        serve(application, f"fd:fileno={os.dup(listener.fileno())}")


if __name__ == "__main__":
    _serve()
