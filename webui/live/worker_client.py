"""Sends requests to the worker from an ordinary view, and waits for the replies."""

import time

import msgspec
from django.db import connection
from django.utils.translation import gettext as _
from redis import RedisError

from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.views.statements import Viewer
from exchange_sim.worker.messages import (
    PATIENCE_SECONDS,
    Answer,
    Follow,
    Following,
    Look,
    Overview,
    Reply,
    Request,
    Send,
    Trouble,
    key_for,
    new_reply_channel,
)

from ..core import redis_client
from ..core.problems import ProblemError, trouble

_decode_reply = msgspec.json.Decoder(Reply).decode


def send(round_id: int, message: Send) -> Answer:
    return send_all(round_id, [message])[0]


def send_all(round_id: int, messages: list[Send]) -> list[Answer]:
    return [answer for answer in _ask(round_id, list(messages)) if isinstance(answer, Answer)]


def send_as_the_exchange(round_id: int, command: AnyCommand) -> Answer:
    """For the admin and the instructor's pages, which have checked who is asking."""
    return send(round_id, Send(key_for("exchange", command, None), command))


def look(round_id: int, viewer: Viewer) -> Overview:
    return next(reply for reply in _ask(round_id, [Look(viewer)]) if isinstance(reply, Overview))


def market_time(round_id: int, viewer: Viewer) -> int:
    """Also opens the viewer's account."""
    return next(reply.at for reply in _ask(round_id, [Follow(viewer, [])]) if isinstance(reply, Following))


def unconfirmed() -> ProblemError:
    why = _("The exchange did not confirm this. Send it again: the same order is never entered twice.")
    return ProblemError("unavailable", why, status=503, retry_after=1)


def _ask(round_id: int, bodies: list[Send | Look | Follow]) -> list[Answer | Overview | Following]:
    redis, channel = redis_client.blocking(), new_reply_channel()
    replies: dict[str, Answer | Overview | Following] = {}
    # Give the database connection back to the pool while this request waits.
    if not connection.in_atomic_block:
        connection.close()
    deadline = time.monotonic() + PATIENCE_SECONDS + 1
    try:
        with redis.pubsub() as inbox:
            inbox.subscribe(channel)
            inbox.get_message(timeout=PATIENCE_SECONDS)
            with redis.pipeline(transaction=False) as pipeline:
                for number, body in enumerate(bodies):
                    redis_client.queue(pipeline, round_id, Request(body, channel, str(number)))
                pipeline.execute()
            while len(replies) < len(bodies) and (left := deadline - time.monotonic()) > 0:
                if message := inbox.get_message(ignore_subscribe_messages=True, timeout=left):
                    reply = _decode_reply(message["data"])
                    if isinstance(reply.body, Trouble):
                        raise trouble(reply.body)
                    replies[reply.ref] = reply.body
    except RedisError:
        pass
    if len(replies) < len(bodies):
        raise unconfirmed()
    return [replies[str(number)] for number in range(len(bodies))]
