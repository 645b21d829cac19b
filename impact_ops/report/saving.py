"""Writes a finished file, whole or not at all."""

import os
from pathlib import Path

from impact_ops.errors import InputError

HTML = (".html", ".htm")


def target(path: str | os.PathLike[str], suffixes: tuple[str, ...] = HTML) -> Path:
    """Returns the output path, checked before the work is done. The suffix keeps a typo from replacing a database."""
    path = Path(os.path.expanduser(path))  # Path.expanduser raises where ~ names no user
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / ('impact' + suffixes[0])}.")
    if path.suffix.lower() not in suffixes:
        raise InputError(f"The name {str(path)!r} must end in {suffixes[0]}. Nothing was written.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Create it, or name another place.")
    return path


def save(path: Path, content: bytes) -> None:
    """Writes the file atomically, so that a reader meanwhile gets either the old file or the new one."""
    final = path.resolve()
    draft = final.with_name(f".impact-ops-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if final.exists():
            draft.chmod(final.stat().st_mode)
        draft.replace(final)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
