"""Holds real messages to the OpenAPI file."""

import copy

import jsonschema_rs


class Contract:
    def __init__(self, document):
        self.document = document
        self._closed = copy.deepcopy(document["components"])
        # The file leaves room for later fields. Today's messages must have none that it does not describe.
        for schema in self._closed["schemas"].values():
            schema.setdefault("additionalProperties", False)

    def operations(self):
        for path, methods in self.document["paths"].items():
            for method, operation in methods.items():
                yield method.upper(), path, operation

    def check(self, value, schema):
        jsonschema_rs.Draft202012Validator({**schema, "components": self._closed}).validate(value)

    def check_named(self, value, name):
        self.check(value, {"$ref": f"#/components/schemas/{name}"})

    def call(self, trader, method, path, url=None, **options):
        """Calls a route, which must succeed with the answer that the file describes."""
        response = trader.http.request(method, f"/api{url or path}", **options)
        assert response.status_code == 200, response.text
        content = self.document["paths"][f"/api{path}"][method.lower()]["responses"]["200"]["content"]
        self.check(response.json(), content["application/json"]["schema"])
        return response.json()
