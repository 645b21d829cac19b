"""The table of tuned constants, from the numbers at the top of each module and the comments on them."""

import ast
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from reference.markup import code, table

_PACKAGE = Path(__file__).parents[1] / "impact_ops"
_FOLDERS = ("models", "quality")
_INTRODUCTION = """# The tuned constants

These constants move an estimate, its interval, a signal, a warning or a design. None is a setting. After changing one,
run `make placebo` and compare with [Accuracy](accuracy.md), which also says on which panels the defaults were tuned.
"By judgement" means that no derivation or search stands behind the value."""
# A tuned constant's comment says what another value would do. Sizes, tolerances and stream numbers have no such words.
_TRADE_OFF = re.compile(r"(?i)\b(more|fewer|less|higher|lower|larger|smaller|longer|shorter|wider|finer|steeper)\b")
_ON_PLACEBOS = "on the tuning panels"
_AS_IN_R = "as in R's CausalImpact"
_TUNED = """
    _STEEPNESS _FINAL_SHARE _MARGIN TAIL_FREEDOM _WEIGHTS _REGRESSION_TO_THE_MEAN _CALM _MANY_CONTROLS _PARTED
    _SYNTHETIC_ALLOWANCE _CONCURRENT_SHARE _DISAGREEMENT _EXTRAPOLATION USUAL_INFLATION _SYNTHETIC_SHARE _WORST_RATIO
    _RIDGE _MEMORY _POOLED_SHARE _SHARPNESS _COMMON_VARIANCE _NONNEGATIVE_SHARE _OPTIMISM _VOLATILITY_FACTOR
    _MOST_DEVIATIONS _NOTABLE_ERROR _ROUGH _UPPER_TAIL
"""
# How a constant was chosen, by its name, unless that was by judgement.
CHOSEN = {
    **dict.fromkeys(["_R_EXPECTED_R2", "_R_WEIGHT", "_EXPECTED_SIZE", "_SLAB_WEIGHT", "_DIAGONAL_SHRINKAGE"], _AS_IN_R),
    **dict.fromkeys(_TUNED.split(), _ON_PLACEBOS),
}


def blocks() -> Iterator[str]:
    yield _INTRODUCTION
    yield table(["constant", "value", "what it is and trades off", "chosen"], _rows())


def _rows() -> Iterator[list[str]]:
    for path in sorted(path for folder in _FOLDERS for path in (_PACKAGE / folder).rglob("*.py")):
        for names, value, comment in commented_numbers(path.read_text("utf-8")):
            place = f"{', '.join(map(code, names))} in {path.relative_to(_PACKAGE)}"
            if names[0] in CHOSEN or _TRADE_OFF.search(comment):
                yield [place, code(value), comment.replace("|", "\\|"), CHOSEN.get(names[0], "by judgement")]


def commented_numbers(source: str) -> Iterator[tuple[list[str], str, str]]:
    """Yields the names, the value and the comment of each numeric constant that has one, above it or beside it."""
    lines = source.splitlines()
    for node in ast.parse(source).body:
        if not isinstance(node, ast.Assign):
            continue
        value = ast.get_source_segment(source, node.value) or ""
        above = reversed(list(takewhile(lambda line: line.startswith("#"), reversed(lines[: node.lineno - 1]))))
        comment = " ".join([*(line.lstrip("# ") for line in above), lines[node.lineno - 1].partition("  # ")[2]])
        if re.fullmatch(r"[-\d_.e(), /*]+", value) and comment.strip():
            yield re.findall(r"\w+", ast.unparse(node.targets[0])), value, comment
