"""`/healthz` and `/metrics`, for whoever keeps the exchange running."""

import time
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from redis import RedisError

from exchange_sim.worker.messages import ALIVE_SECONDS, TOTALS, WANTED, WORKERS, requests_key

from ..core import redis_client
from ..live.hub import open_sockets
from ..models import Market, Round
from ..routing import short_path


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once web, Redis, database and worker all answer."""
    parts = {"web": True, "database": True, "redis": True, "worker": False}
    try:
        Market.objects.exists()
    except Error:
        parts["database"] = False
    try:
        parts["worker"] = bool(redis_client.blocking().zcount(WORKERS, time.time() - ALIVE_SECONDS, "+inf"))
    except RedisError:
        parts["redis"] = False
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)


@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    """In Prometheus's text format. The first two are of this web process, and the rest of the whole exchange."""
    token = settings.METRICS_TOKEN
    if not (token and constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}")):
        raise Http404
    redis: Any = redis_client.blocking()
    try:
        awake, totals = redis.zrange(WANTED, 0, -1), redis.hgetall(TOTALS)
        figures = {
            "sockets": open_sockets(),
            "short_path_requests_total": short_path.totals["requests"],
            "workers": redis.zcount(WORKERS, time.time() - ALIVE_SECONDS, "+inf"),
            "markets_awake": len(awake),
            "requests_waiting": sum(redis.xlen(requests_key(int(round_id))) for round_id in awake),
            "markets_in_trouble": Round.objects.filter(finished=False).exclude(problem="").count(),
            "commands_total": int(totals.get(b"commands", 0)),
            "worker_busy_seconds_total": int(totals.get(b"busy_microseconds", 0)) / 1e6,
        }
    except RedisError:
        return HttpResponse("Redis does not answer.\n", content_type="text/plain", status=503)
    kinds = {name: "counter" if name.endswith("_total") else "gauge" for name in figures}
    lines = (f"# TYPE exchange_sim_{name} {kinds[name]}\nexchange_sim_{name} {figures[name]}\n" for name in figures)
    return HttpResponse("".join(lines), content_type="text/plain; version=0.0.4")
