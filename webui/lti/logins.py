"""A launch on its way, which Redis keeps under its `state` from the login until the person is in."""

import secrets
from typing import TypeVar, cast

import msgspec
from msgspec import Struct

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client
from .claims import Launch

LOGIN_SECONDS = 10 * 60
# Long enough to find a password or a personal code.
ARRIVAL_SECONDS = 30 * 60


class Login(Struct):
    platform_id: int
    nonce: str
    # Also in a cookie, which shows that the launch ends in the browser that began it.
    secret: str


class Arrival(Struct):
    """A launch that has passed its checks. Once it has let someone in, it only remembers where they went."""

    secret: str
    launch: Launch | None
    destination: str = ""


T = TypeVar("T", Login, Arrival)


def begin(platform_id: int) -> tuple[str, Login]:
    state, login = secrets.token_urlsafe(24), Login(platform_id, secrets.token_urlsafe(24), secrets.token_urlsafe(24))
    redis_client.blocking().set(_key("login", state), msgspec.json.encode(login), ex=LOGIN_SECONDS)
    return state, login


def spend(state: str) -> Login | None:
    """Of any number of launches with one state and nonce, only the first gets the login."""
    with redis_client.blocking().pipeline() as pipeline:
        pipeline.get(_key("login", state))
        pipeline.delete(_key("login", state))
        return _decoded(pipeline.execute()[0], Login)


def keep(state: str, arrival: Arrival) -> None:
    redis_client.blocking().set(_key("arrival", state), msgspec.json.encode(arrival), ex=ARRIVAL_SECONDS)


def arrival_of(state: str) -> Arrival | None:
    return _decoded(redis_client.blocking().get(_key("arrival", state)), Arrival)


def _key(kind: str, state: str) -> str:
    return f"{PREFIX}:lti:{kind}:{state}"


def _decoded(stored: object, kind: type[T]) -> T | None:
    return msgspec.json.decode(cast("bytes", stored), type=kind) if stored else None
