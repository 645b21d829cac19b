"""Adds a campaign to the project file, and leaves every other byte of it as it was."""

import codecs
import json
import re
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from impact_ops.config.campaign import Campaign
from impact_ops.config.document import parse_document
from impact_ops.errors import InputError
from impact_ops.report import saving

_WIDE_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_FOREIGN_BYTE = re.compile("[\udc80-\udcff]")


def add_campaign(path: Path, entry: Mapping[str, Any]) -> None:
    """Writes the entry as the last of `campaigns`, unless the file would then read as anything but that."""
    content = path.read_bytes()
    encoding = _WIDE_ENCODINGS.get(content[:2], "utf-8")
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    try:
        before = parse_document(content, path.name)
        changed = _with_entry(content.decode(encoding, errors), entry).encode(encoding, errors)
        after = parse_document(changed, path.name)
        *earlier, added = after["campaigns"]
        is_sound = after | {"campaigns": earlier} == before | {"campaigns": before.get("campaigns") or []}
        is_sound = is_sound and Campaign.parse(added) == Campaign.parse(entry)
    except (ValueError, KeyError, TypeError, yaml.YAMLError):
        is_sound = False
    if not is_sound:
        raise InputError(
            f"The layout of {path.name} leaves no safe place for the draft, so nothing was written. Add this to its "
            f"campaigns:\n{_block(entry, allow_unicode=True)}"
        )
    saving.save(path, changed)


def _with_entry(text: str, entry: Mapping[str, Any]) -> str:
    # In a file of another code page, the entry keeps to ASCII, which they all share.
    block, newline = _block(entry, not _FOREIGN_BYTE.search(text)), "\r\n" if "\r\n" in text else "\n"
    events = list(yaml.parse(_FOREIGN_BYTE.sub("?", text)))
    key, value = _campaigns(events)
    if key is None:
        lines = f"\ncampaigns:\n{textwrap.indent(block, '  ')}".replace("\n", newline)
        return text + newline * (not text.endswith("\n")) + lines
    opening, content = value[0], [event for event in value if event.start_mark.index < event.end_mark.index]
    is_empty = isinstance(opening, yaml.ScalarEvent) or len(value) == 2
    if getattr(opening, "flow_style", False) and (not is_empty or getattr(events[2], "flow_style", False)):
        at = content[-2].end_mark.index
        return text[:at] + ", " * (not is_empty) + json.dumps(entry, default=str) + text[at:]
    if is_empty:
        at, indent = key.end_mark.index, key.start_mark.column + 2
        if content:  # an explicit null or []
            text = text[: content[0].start_mark.index].rstrip(" ") + text[content[-1].end_mark.index :]
    else:
        at = content[-1].end_mark.index - 1
        dash = re.compile(r"(?m)^( *)-(?=\s)").search(text, key.end_mark.index)
        indent = len(dash[1]) if dash else 2
    # Comments that are indented under the last entry, or under the bare key, belong to it.
    deeper = indent - 1 if is_empty else indent + 1
    rest = re.compile(rf"[^\n]*(?:\n|\Z)(?: {{{deeper},}}#[^\n]*(?:\n|\Z))*").match(text, at)
    head = text[: rest.end() if rest else at]
    lines = textwrap.indent(block, " " * indent).replace("\n", newline)
    return head + newline * (not head.endswith("\n")) + lines + text[len(head) :]


def _campaigns(events: list[Any]) -> tuple[Any, list[Any]]:
    """Returns the event of the top-level key `campaigns`, or None, and the events of its value."""
    nodes: list[list[Any]] = []
    depth = 0
    for event in events[3:-3]:  # those within the document's mapping
        if depth == 0:
            nodes.append([])
        nodes[-1].append(event)
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
    pairs = zip(nodes[::2], nodes[1::2], strict=True)
    return next(((key[0], value) for key, value in pairs if getattr(key[0], "value", "") == "campaigns"), (None, []))


def _block(entry: Mapping[str, Any], allow_unicode: bool) -> str:
    return yaml.safe_dump(
        [dict(entry)], default_flow_style=None, sort_keys=False, allow_unicode=allow_unicode, width=110
    )
