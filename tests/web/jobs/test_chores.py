"""Chores, with several web processes played by calls from several threads."""

from tests.stack import eventually
from webui.jobs import chores


def test_only_one_process_does_a_chore_at_a_time_even_if_redis_restarts(redis, monkeypatch):
    monkeypatch.setattr(chores, "RENEW_SECONDS", 0.01)
    done = []

    def chore():
        done.append("started")
        if len(done) == 1:
            redis.flushall()
            eventually(redis.keys, seconds=10)
            chores.take_turn(redis, chore)
        done.append("ended")

    chores.take_turn(redis, chore)
    chores.take_turn(redis, chore)

    assert done == ["started", "ended"] * 2


def test_a_chore_that_fails_is_logged_and_done_again(redis, caplog):
    def chore():
        raise ValueError("a bug")

    chores.take_turn(redis, chore)
    chores.take_turn(redis, chore)

    assert caplog.text.count("ValueError: a bug") == 2
