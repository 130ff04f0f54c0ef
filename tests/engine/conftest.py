import os

import pytest

from tests.trading import Desk


@pytest.fixture
def tsx():
    return Desk("tsx")


@pytest.fixture
def tsx_2007():
    return Desk("tsx-2007")


@pytest.fixture
def alpha():
    return Desk("alpha")


@pytest.fixture
def plain():
    return Desk("price-time")


@pytest.fixture
def seeds():
    """EXCHANGE_SIM_SEEDS=100:2000 takes the property tests further afield."""
    first, last = os.environ.get("EXCHANGE_SIM_SEEDS", "0:32").split(":")
    return range(int(first), int(last))
