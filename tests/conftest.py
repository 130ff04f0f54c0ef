import subprocess
from pathlib import Path

import pytest
from django.utils import translation
from redis import Redis

from tests.stack import METRICS_TOKEN, Stack, eventually
from webui.launch.embedded_redis import embedded_redis


@pytest.fixture(autouse=True)
def _english_again():
    """A request through Django's test client leaves its language active."""
    yield
    translation.deactivate()


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    """One stack for all the tests that leave it running. Each makes a market of its own in it."""
    started = Stack(tmp_path_factory.mktemp("stack"), METRICS_TOKEN=METRICS_TOKEN).start()
    yield started
    started.stop()
    assert "Traceback" not in started.output, started.output


@pytest.fixture(scope="module")
def redis():
    with embedded_redis() as (command, url), subprocess.Popen(command) as server:
        eventually(Path(url.removeprefix("unix://")).exists)
        yield Redis.from_url(url)
        server.terminate()


@pytest.fixture
def market(stack):
    return stack.new_market()


@pytest.fixture
def own_stack(tmp_path):
    """For a test that stops or breaks things."""
    started = Stack(tmp_path).start()
    yield started
    started.stop()
