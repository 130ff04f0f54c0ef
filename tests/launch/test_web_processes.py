"""Several web processes on one port, and the job processes that they start."""

import psutil
import pytest

from tests.stack import Stack, eventually, hear
from webui.cli.commands.start import usual_web_processes


@pytest.mark.parametrize(("cores", "processes"), [(1, 1), (2, 1), (3, 1), (4, 2), (64, 4)])
def test_half_of_the_cores_get_a_web_process(cores, processes):
    assert usual_web_processes(cores) == processes


def test_two_web_processes_share_a_port_and_a_market_and_leave_nothing_behind(tmp_path):
    stack = Stack(tmp_path).start(web_processes=2)
    try:
        first, second = (one for one in psutil.Process(stack.process.pid).children() if "web" in one.cmdline())
        second.suspend()
        ada = stack.join("DEMO")
        with ada.socket() as socket:
            hear(socket, "overview")
            assert ada.http.post("/api/scenarios/read", content="steps: []").status_code == 200
            ada.http.close()
            first.suspend()
            second.resume()
            ada.http = stack.visitor(Authorization=f"Bearer {ada.token}")
            order = ada.buy(100, "1.00", symbol=ada.get("/market")["frame"]["symbols"][0]["symbol"], id="mine")
            first.resume()
            assert hear(socket, "statement", lambda message: "mine" in str(message)), order
        jobs = first.children()
        first.kill()
        assert jobs
        eventually(lambda: not any(job.is_running() and job.status() != psutil.STATUS_ZOMBIE for job in jobs))
        assert stack.healthy()
    finally:
        assert stack.stop() == 0
