"""Markdown for the generated pages."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [[" ".join(cell.split()) for cell in row] for row in (header, *rows)]
    lines.insert(1, ["---"] * len(header))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def code(text: object) -> str:
    return f"`{text}`"


def alternatives(choices: Sequence[str]) -> str:
    """Returns the choices as "a, b or c". A vertical bar between them would end a table's cell."""
    return " or ".join(filter(None, [", ".join(choices[:-1]), *choices[-1:]]))


def described(text: str | None, name: str) -> str:
    """Returns `text`, and refuses to write a reference that leaves `name` unexplained."""
    if not text:
        raise ValueError(f"{name} has no description. Add one in the code.")
    return text
