"""Schemathesis makes requests from the OpenAPI file, well-formed and not, the same ones on every run."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

# For a longer search: API_EXAMPLES=100 API_SEED=2 ./run test tests/programs/test_generated.py
EXAMPLES = int(os.environ.get("API_EXAMPLES", "3"))
SEED = int(os.environ.get("API_SEED", "1"))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
REAL = {"symbol": "XYZ", "venue": "TSX", "member": "ALDR", "case": "quiet", "round": 1, "trade": 1}
# These can close the market or empty it, after which the other routes would have little to say.
LAST = ("POST /api/commands", "POST /api/market/reset", "PATCH /api/market/settings")


def generated(operation, mode):
    cases = []

    @seed(SEED)
    @settings(
        max_examples=EXAMPLES * (10 if operation.label == "POST /api/commands" else 1),
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(operation.as_strategy(generation_mode=mode))
    def gather(case):
        cases.append(case)

    gather()
    return cases


def aimed(case):
    """Made-up names would stop nearly every well-formed request at the door."""
    for values in (case.body, case.query):
        if isinstance(values, dict):
            values.update({name: real for name, real in REAL.items() if values.get(name) is not None})
    return case


@pytest.fixture(scope="module")
def cases(contract):
    """Made once, because making them takes longer than sending them."""
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    schema = schemathesis.openapi.from_dict(contract.document, config=config)
    operations = sorted((found.ok() for found in schema.get_all_operations()), key=lambda one: one.label in LAST)
    made = []
    for operation in operations:
        made += map(aimed, generated(operation, schemathesis.GenerationMode.POSITIVE))
        if operation.body or operation.query:
            made += generated(operation, schemathesis.GenerationMode.NEGATIVE)
    return made


@pytest.mark.parametrize("role", ["student", "instructor"])
def test_no_request_breaks_the_server_or_the_description(stack, market, contract, cases, role, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    ada = market.join("Ada")
    ada.sell(300, "10.00", id="0")
    market.instructor.buy(100)
    sender, succeeded = ada if role == "student" else market.instructor, set()
    own_key = sender.get("/keys")["keys"][0]["id"]

    for case in cases:
        if case.operation.label == "DELETE /api/keys/{key_id}" and str(case.path_parameters["key_id"]) == str(own_key):
            continue
        response = case.call(base_url=stack.url, headers={"Authorization": f"Bearer {sender.token}"})
        case.validate_response(response, checks=CHECKS)
        assert response.status_code != 401
        if response.status_code == 200:
            succeeded.add(case.operation.label)

    assert len({case.operation.label for case in cases}) == len(list(contract.operations()))
    assert len(succeeded) >= 20
