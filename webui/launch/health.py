"""A container's health check: `python -m webui.launch.health web` or `worker`. It runs often, so it imports little."""

import os
import socket
import sys
import time
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any

SECONDS_TO_ANSWER = 5


def web_is_healthy(port: int, allowed_hosts: list[str], seconds: float = SECONDS_TO_ANSWER) -> bool:
    asking = HTTPConnection("127.0.0.1", port, timeout=seconds)
    host = next((host.strip(" .") for host in allowed_hosts if host.strip() != "*"), "127.0.0.1")
    try:
        asking.request("GET", "/healthz", headers={"Host": host})
        return asking.getresponse().status == HTTPStatus.OK
    except (OSError, HTTPException):
        return False
    finally:
        asking.close()


def worker_is_healthy(redis_url: str) -> bool:
    """Whether a worker on this machine has just been through its loop."""
    from redis import Redis, RedisError

    from exchange_sim.worker.messages import ALIVE_SECONDS, WORKERS

    redis: Any = Redis.from_url(redis_url, socket_timeout=SECONDS_TO_ANSWER)
    try:
        alive = redis.zrangebyscore(WORKERS, time.time() - ALIVE_SECONDS, "+inf")
    except RedisError:
        return False
    finally:
        redis.close()
    return any(name.decode().startswith(f"{socket.gethostname()}:") for name in alive)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["worker"]:
            sys.exit(not worker_is_healthy(os.environ["REDIS_URL"]))
        case ["web", *port]:
            sys.exit(
                not web_is_healthy(int(port[0]) if port else 8000, os.environ.get("ALLOWED_HOSTS", "*").split(","))
            )
    sys.exit("Name the part to check: web or worker.")
