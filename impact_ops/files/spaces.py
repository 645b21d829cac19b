"""Columns that are separated by spaces, as R, pandas and printed reports write them.

Spaces also lie within cells, and an empty cell leaves no trace, so every row must have the header's number of cells.
"""

import re
from collections import Counter
from collections.abc import Callable

from impact_ops.errors import InputError

_QUOTED = r'"(?:[^"]|"")*"'
_TIME = r"\d[\d./-]{5,9} \d\d?:\d\d\S*(?: [AP]M\b)?"
_VALUE = re.compile(r'"?[-+(]?\d')
_OTHER_SEPARATOR = re.compile(r"[\t;|]|(?<!\d),|,(?!\d)")
_LINE_END = re.compile(r"\r\n|\r|\n")
_SAMPLE_LINES = 200  # More lines find a table below a longer preamble, and are slower.
_WORDS = re.compile(rf"{_QUOTED}|{_TIME}|[^ ]+").findall
_SPLITS: tuple[Callable[[str], list[str]], ...] = (
    re.compile(rf"{_QUOTED}|[^ ]+(?: [^ ]+)*").findall,  # aligned, so that one space lies within a cell
    _WORDS,
    re.compile(rf"(?:^| )({_QUOTED}|{_TIME}|[^ ]*)").findall,  # one space each, so that two hold an empty cell
)


def is_space_separated(text: str) -> bool:
    """Returns whether spaces divide the header and the rows below it, and no other separator does."""
    lines = [line for line in _LINE_END.split(text[:1_000_000], _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    if not (rows := _data_lines(lines)) or rows[0] == 0:
        return False
    table = [re.sub(_QUOTED, "x", lines[at]) for at in (rows[0] - 1, *rows)]
    return 2 * len(rows) >= len(lines) and len(table[0].split()) > 1 and not any(map(_OTHER_SEPARATOR.search, table))


def with_single_spaces(text: str, name: str) -> str:
    """Returns the same lines with each cell in quotes, and one space between cells. A title is one cell."""
    lines = _LINE_END.split(text)
    rows = _data_lines(lines)
    header = next((at for at in reversed(range(rows[0])) if lines[at].strip()), None) if rows else None
    if header is None:
        return text
    body = [at for at in range(header + 1, rows[-1] + 1) if lines[at].strip()]
    ragged = []
    for split in _SPLITS:
        cells = {at: split(lines[at]) for at in (header, *body)}
        # R and pandas number the rows, and give that column no name.
        if all(len(cells[at]) == len(cells[header]) + 1 and cells[at][0].strip('"').isdecimal() for at in body):
            cells[header].insert(0, "")
        if len(cells[header]) > 1:
            ragged.append([at for at in body if len(cells[at]) != len(cells[header])])
            if not ragged[-1]:
                return "\n".join(" ".join(map(_in_quotes, cells.get(at, [line]))) for at, line in enumerate(lines))
    raise InputError(
        f"{name}, line {min(ragged, key=len, default=body)[0] + 1}: the spaces do not divide this into the columns "
        f"that line {header + 1} names. Quote a cell that holds a space and write NA in an empty one, or save as CSV."
    )


def _data_lines(lines: list[str]) -> list[int]:
    """Returns the indexes of the lines with a date or a number in the first place where most lines have one."""
    words = [_WORDS(line) for line in lines]
    places = [[place for place, word in enumerate(own) if _VALUE.match(word)] for own in words]
    firsts = Counter(own[0] for own in places if own)
    if not firsts:
        return []
    [(usual, _)] = firsts.most_common(1)
    # After a name, the place varies with the spaces in that name.
    return [at for at, own in enumerate(places) if own and (own[0] == 0 if usual == 0 else len(own) > 1)]


def _in_quotes(cell: str) -> str:
    return cell if re.fullmatch(_QUOTED, cell) else '"' + cell.replace('"', '""') + '"'
