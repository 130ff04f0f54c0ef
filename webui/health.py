"""`/healthz`: 200 once web, Redis, database and worker all answer."""

import time

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from redis import RedisError

from exchange_sim.worker.loop import ALIVE_SECONDS
from exchange_sim.worker.messages import WORKERS

from .live import redis_links
from .models import Market


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = {"web": True, "database": True, "redis": True, "worker": False}
    try:
        Market.objects.exists()
    except Error:
        parts["database"] = False
    try:
        parts["worker"] = bool(redis_links.blocking().zcount(WORKERS, time.time() - ALIVE_SECONDS, "+inf"))
    except RedisError:
        parts["redis"] = False
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)
