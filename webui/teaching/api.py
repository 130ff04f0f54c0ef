from ninja import Router

from . import polls, rewind, studio, why

router = Router(tags=["teaching"])
for part in (studio, why, rewind, polls):
    router.add_router("", part.router)
