"""The page of the project file's keys, from the typed settings."""

import inspect
import json
import typing
from collections.abc import Iterator
from typing import Any

from pydantic.fields import FieldInfo

from impact_ops.config.campaign import Campaign, Part, Treatment
from impact_ops.config.descriptions import descriptions
from impact_ops.config.project import Project
from impact_ops.config.source import Source
from impact_ops.models.settings.base import Settings
from reference.markup import alternatives, code, described, table

_INTRODUCTION = """# Keys of the project file

[Describe your campaigns](campaigns.md) shows how these fit together. Relative paths start at the file's folder, and
dates are inclusive. `${VAR}` is read from the environment, in URLs only."""
_TITLES = {Project: "The top level", Source: "sources", Campaign: "campaigns"}


def blocks() -> Iterator[str]:
    yield _INTRODUCTION
    titles: dict[type[Settings], str] = {}
    _collect(Project, "", titles)
    for block, title in titles.items():
        yield f"## {title}"
        if block.__doc__ and block is not Project:
            yield inspect.cleandoc(block.__doc__)
        yield table(["key", "default", "meaning"], (_row(block, key, titles) for key in _fields(block)))


def _fields(block: type[Settings]) -> dict[str, FieldInfo]:
    """Returns the keys that users may set. A campaign's first keys are those that every campaign has."""
    fields = {field.alias or name: field for name, field in block.model_fields.items()}
    first = ["id", *Treatment.model_fields, *Campaign.__annotations__] if block is Campaign else []
    return {key: fields[key] for key in [*first, *fields] if Part not in _blocks_in(fields[key].annotation)}


def _collect(block: type[Settings], path: str, titles: dict[type[Settings], str]) -> None:
    """Adds `block` and those within it to `titles`, each under the first key that leads to it."""
    titles[block] = _TITLES.get(block, path)
    for key, field in _fields(block).items():
        for inner in _inner_blocks(key, field):
            if inner not in titles:
                _collect(inner, key if block in (Project, Campaign) else f"{path}.{key}", titles)


def _inner_blocks(key: str, field: FieldInfo) -> list[type[Settings]]:
    # The project holds its campaigns unparsed, so that a wrong one fails alone.
    return [Campaign] if field.alias == key == "campaigns" else _blocks_in(field.annotation)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for part in typing.get_args(annotation):
        yield from _parts(part)


def _blocks_in(annotation: Any) -> list[type[Settings]]:
    """Returns the blocks that a key may hold. One with a single key, such as {conn_id: name}, needs no section."""
    found = [part for part in _parts(annotation) if inspect.isclass(part) and issubclass(part, Settings)]
    return [block for block in found if len(block.model_fields) > 1]


def _row(block: type[Settings], key: str, titles: dict[type[Settings], str]) -> list[str]:
    field, meaning = _fields(block)[key], described(descriptions(block).get(key), f"{block.__name__}.{key}")
    literals = [part for part in _parts(field.annotation) if typing.get_origin(part) is typing.Literal]
    choices = [code(choice) for literal in literals for choice in typing.get_args(literal)]
    if not all(choice in meaning for choice in choices):
        meaning += f" It may be {alternatives(choices)}."
    for inner in _inner_blocks(key, field):
        meaning += f" See [{titles[inner]}](#{titles[inner].replace('.', '')})."
    return [code(key), _default(field), meaning]


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if isinstance(field.default, bool | int | float):
        return code(json.dumps(field.default))
    return code(field.default) if isinstance(field.default, str) else ""
