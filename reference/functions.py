"""The page of Python names, from their signatures and docstrings."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import impact_ops
from reference.markup import code, described, table

_INTRODUCTION = """# Functions

`impact_ops` exports these names, and `__version__`. [Python](python.md) has examples, and describes the results."""


def blocks() -> Iterator[str]:
    yield _INTRODUCTION
    for name in sorted(impact_ops.__all__, key=lambda name: (name[0].isupper(), name)):
        exported = getattr(impact_ops, name)
        yield f"## {name}"
        if inspect.isfunction(exported):
            yield f"```python\n{name}{_signature(exported)}\n```"
        for paragraph in described(inspect.getdoc(exported), name).split("\n\n"):
            title, _, rest = paragraph.partition(":\n")
            yield _entries(title, rest) if title in ("Args", "Raises") else inspect.cleandoc("\n" + paragraph)


def _signature(function: Any) -> str:
    """Returns the parameters with their defaults and without their types, on lines that fit a page."""
    parameters = [one.replace(annotation=one.empty) for one in inspect.signature(function).parameters.values()]
    return re.sub(r"(.{60,80},) (?=[\w*]+[=,)])", "\\1\n    ", str(inspect.Signature(parameters)))


def _entries(title: str, text: str) -> str:
    entries = re.findall(r"(?ms)^    ([\w*, ]+?): (.*?)(?=^    \S|\Z)", text)
    rows = ([", ".join(map(code, names.split(", "))), meaning] for names, meaning in entries)
    return table(["argument", "meaning"] if title == "Args" else ["raises", "when"], rows)
