"""The `model:` block from the command line: YAML text or a file, and flags for its common keys."""

import os
from pathlib import Path
from typing import Any

from impact_ops.config.document import parse_document
from impact_ops.errors import InputError
from impact_ops.models.settings.bsts import Model


def read_model(text_or_file: str | None, **flags: Any) -> Model:
    """Returns the model's settings. A flag that was given replaces the block's key of the same name."""
    block = _block(text_or_file) if text_or_file else {}
    return Model.parse(block | {key: value for key, value in flags.items() if value is not None}, "model")


def _block(text_or_file: str) -> dict[str, Any]:
    is_file = os.path.isfile(text_or_file)  # unlike Path.is_file, it takes text of any length
    block = parse_document(Path(text_or_file).read_bytes() if is_file else os.fsencode(text_or_file), "--model")
    if isinstance(block, dict) and list(block) == ["model"]:
        block = block["model"]
    if not isinstance(block, dict):
        cause = "holds no keys" if is_file else "is neither a file nor YAML with keys"
        raise InputError(f"--model {text_or_file!r} {cause}. Name a file, or write '{{trend: linear, seasons: [7]}}'.")
    return block
