"""The JSON Schema of results.json."""

from __future__ import annotations

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from .provenance import RESULTS_FORMAT
from .run_results import RunResults


class _AsWritten(GenerateJsonSchema):
    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """A field whose default is None is absent from the file, and never null."""
        inner = schema["schema"]
        if schema.get("default", ...) is None and inner["type"] == "nullable":
            return self.generate_inner(inner["schema"])
        return super().default_schema(schema)

    def field_title_should_be_set(self, schema: CoreSchema | Any) -> bool:
        return False


def results_schema() -> dict[str, Any]:
    """It admits unknown keys, since a later release may add some within the same format."""
    schema = RunResults.model_json_schema(schema_generator=_AsWritten)
    schema["properties"]["format"]["const"] = RESULTS_FORMAT
    return {"$schema": _AsWritten.schema_dialect, **schema, "title": "thinwall-compare results"}
