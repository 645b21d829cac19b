"""The project file's JSON Schema, from which editors complete and check it. It refers to nothing outside itself."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema

from impact_ops.config.campaign import Campaign
from impact_ops.config.descriptions import descriptions
from impact_ops.config.project import Assets, NamedConnection, Project
from impact_ops.models.method import METHODS
from impact_ops.models.settings.base import Settings


def _block(name: str) -> JsonSchemaValue:
    return {"$ref": f"#/$defs/{name}"}


# An editor takes 007 for a number and NO for false, where the project file has names.
_NAME = {"type": ["string", "number", "boolean"]}
_NAMES = [_NAME, {"type": "array", "items": _NAME}]
_WHERE = {
    "type": "object",
    "properties": {
        "where": {"type": "object", "minProperties": 1, "maxProperties": 1, "additionalProperties": {"anyOf": _NAMES}}
    },
    "required": ["where"],
    "additionalProperties": False,
}
_DATABASE = [{"type": "string", "description": "A SQLAlchemy URL."}, _block("NamedConnection")]
_DATE = [{"type": "string", "description": "A date such as 2026-03-02, or a time such as 2026-03-02 14:00."}]
_NULL = {"type": "null"}
_EXCLUDED = [*_DATE, _block("ExcludedPeriod")]
# These keys have custom validators, from which pydantic can derive no schema.
_FORMS: dict[tuple[str, str], list[Any]] = {
    ("Project", "warehouse"): _DATABASE,
    ("Project", "schedule"): [{"type": "string", "description": "A cron line."}, _block("Assets"), _NAMES[1], _NULL],
    ("Project", "campaigns"): [{"type": "array", "items": _block("Campaign")}, _NULL],
    ("Results", "database"): [*_DATABASE, _NULL],
    ("Results", "publish_to"): [{"const": "warehouse"}, *_DATABASE, _NULL],
    ("Campaign", "id"): [_NAME],
    ("Campaign", "treated"): [*_NAMES, _WHERE],
    ("Campaign", "controls"): [{"const": "auto"}, *_NAMES, _WHERE],
    ("Campaign", "buffer"): [*_NAMES, _WHERE],
    ("Campaign", "cells"): [{"type": "object", "additionalProperties": {"anyOf": [*_NAMES, _WHERE]}}],
    ("Campaign", "starts"): [{"type": "object", "additionalProperties": _DATE[0]}],
    ("Campaign", "labels"): [*_NAMES, {"type": "object"}],
    **dict.fromkeys([("Campaign", "also"), ("ExcludedPeriod", "series")], _NAMES),
    **dict.fromkeys([("Campaign", "start"), ("ExcludedPeriod", "start")], _DATE),
    ("ExcludedPeriod", "end"): [*_DATE, _NULL],
    **{
        (block, "exclude"): [*_EXCLUDED, {"type": "array", "items": {"anyOf": _EXCLUDED}}]
        for block in ("Campaign", "Source")
    },
    **{("Campaign", key): [*_DATE, _NULL] for key in ("end", "pre_start", "pre_end")},
    ("Destination", "campaigns"): [*_NAMES, _NULL],
}


class _WithShorthands(GenerateJsonSchema):
    def function_plain_schema(self, schema: Any) -> JsonSchemaValue:
        return {}

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        """Returns a key's schema with its shorthand: one item for a list, or the first key's value for a block."""
        inner, whole = schema["schema"], super().function_before_schema(schema)
        if whole.get("type") == "array":
            return {"anyOf": [whole, whole["items"], _NULL]}
        if inner["type"] == "function-after":
            inner = inner["schema"]
        if "$ref" in whole and inner["type"] != "model-fields":
            first = next(iter(self.resolve_ref_schema(whole)["properties"].values()))
            return {"anyOf": [whole, {key: first[key] for key in first if key not in ("default", "title")}]}
        return whole

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def project_schema() -> dict[str, Any]:
    blocks = [(block, "validation") for block in (Project, Campaign, NamedConnection, Assets)]
    definitions = models_json_schema(blocks, schema_generator=_WithShorthands)[1]["$defs"]  # type: ignore[arg-type]
    for (block, key), forms in _FORMS.items():
        definitions[block]["properties"][key] = {"anyOf": forms}
    for kind in _subclasses(Settings):
        properties = definitions.get(kind.__name__, {}).get("properties", {})
        for key in properties.keys() & descriptions(kind) if properties else ():
            properties[key] = properties[key] | {"description": descriptions(kind)[key]}
    definitions["Campaign"]["properties"]["method"]["enum"] = list(METHODS)
    del definitions["Campaign"]["properties"]["part"], definitions["Part"]
    return definitions.pop("Project") | {"title": "impact.yml", "description": "", "$defs": definitions}


def _subclasses(base: type[Settings]) -> list[type[Settings]]:
    return [one for child in base.__subclasses__() for one in (child, *_subclasses(child))]
