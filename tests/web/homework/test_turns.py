import asyncio
from concurrent.futures import ThreadPoolExecutor

from django.utils import timezone

from webui.routing.turns import AT_ONCE, InTurns, arrival


async def a_crowd_and_one_other():
    inside, arrivals, may_leave = [], [], asyncio.Event()

    async def page(scope, receive, send):
        inside.append(scope["path"])
        await may_leave.wait()
        arrivals.append(arrival())

    gate = InTurns(page, "/homework/")
    asked = [asyncio.create_task(gate({"path": path}, None, None)) for path in ["/homework/"] * 9 + ["/other/"]]
    await asyncio.sleep(0)
    at_first, due = list(inside), timezone.now()
    may_leave.set()
    await asyncio.gather(*asked)
    return at_first, sum(came <= due for came in arrivals)


def test_a_crowd_takes_turns_and_nobody_is_late_for_having_waited():
    # Playwright may have an event loop running in this thread.
    with ThreadPoolExecutor() as pool:
        at_first, in_time = pool.submit(asyncio.run, a_crowd_and_one_other()).result()

    assert at_first == ["/homework/"] * AT_ONCE + ["/other/"]
    assert in_time >= 9
