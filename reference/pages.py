"""The generated pages by file name."""

from pathlib import Path

from reference import commands, constants, functions, keys, tables

DOCS = Path(__file__).parents[1] / "docs"
NOTICE = "<!-- `make docs` generates this page from the code. Edit the code, not the page. -->"
_WRITERS = {
    "commands.md": commands,
    "constants.md": constants,
    "functions.md": functions,
    "project-file.md": keys,
    "tables.md": tables,
}


def pages() -> dict[str, str]:
    return {name: "\n\n".join([NOTICE, *writer.blocks()]) + "\n" for name, writer in _WRITERS.items()}
