"""The JSON Schema of `spec.yaml`."""

import json

import msgspec

from grader.spec.model import Spec


def schema_text() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(Spec)}
    return json.dumps(schema, indent=2) + "\n"
