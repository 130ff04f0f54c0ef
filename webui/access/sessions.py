"""Keeps instructors signed in when the authentication backend's dotted path changes."""

from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY
from django.core.signing import JSONSerializer

# A session stores the path of the backend that signed it in, and Django signs it out if the settings lack that path.
RENAMED_BACKENDS = {"webui.guesses.CountingBackend": "webui.access.throttling.ThrottledBackend"}


class SessionSerializer(JSONSerializer):
    def loads(self, data: bytes) -> dict[str, Any]:
        session: dict[str, Any] = super().loads(data)
        if renamed := RENAMED_BACKENDS.get(session.get(BACKEND_SESSION_KEY, "")):
            session[BACKEND_SESSION_KEY] = renamed
        return session
