"""The parts of one analysis as it is shown, each figure already as text."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from impact_ops.alerts.quantities import amount
from impact_ops.models.findings import Finding
from impact_ops.report import figures
from impact_ops.report.charts import Chart
from impact_ops.report.figures import Row

_SEVERITY_ORDER = {"warning": 0, "note": 1, "passed": 2}


@dataclass(frozen=True)
class Figure:
    """One number with its interval, as text."""

    label: str
    column: str
    value: str
    interval: str
    number: float | None  # to sort by
    unit: str | None = None


@dataclass(frozen=True)
class Bar:
    """An estimate and its interval on a line, in percent of the line's width."""

    zero: float
    at: float
    lower: float
    upper: float
    mark: float | None = None  # a second line to compare with


@dataclass(frozen=True)
class Scale:
    """The range that the bars of one table share. It includes zero."""

    lowest: float
    highest: float

    @classmethod
    def of(cls, values: Sequence[float | None]) -> "Scale":
        known = [0.0, *(value for value in values if value is not None)]
        return cls(min(known), max(known))

    def write(self, value: float) -> str:
        """Returns the value with the decimals that give the largest one three digits, so that a column lines up."""
        largest = max(-self.lowest, self.highest) or 1.0
        return f"{value:z,.{max(0, 2 - math.floor(math.log10(largest)))}f}" if largest > 1e-4 else amount(value)

    def bar(self, row: Row, column: str, mark: float | None = None) -> Bar | None:
        values = [0.0, *(row[column + suffix] for suffix in ("", "_lower", "_upper"))]
        if None in values:
            return None
        values += [] if mark is None else [mark]
        places = [4 + 92 * (value - self.lowest) / (self.highest - self.lowest or 1.0) for value in values]
        # An estimate beyond the scale would look smaller than it is, so it gets no bar.
        return Bar(*(round(min(max(place, 0), 100), 1) for place in places)) if 0 <= places[1] <= 100 else None


@dataclass(frozen=True)
class Line:
    name: str
    remark: str
    figure: Figure
    bar: Bar | None
    style: str  # total, good, bad or nothing


@dataclass(frozen=True)
class Ranking:
    """A table of estimates with their intervals. Each row has a `name`, a `remark` and `column` with its bounds.

    A row may also have a `tone`, or be marked `is_total`. `mark` is a value that the bars are compared with.
    """

    name: str
    title: str
    note: str
    headings: tuple[str, str]
    rows: Sequence[Row]
    column: str
    write: Callable[[float], str] | None = None
    mark: float | None = None

    def lines(self, most: int) -> list[Line]:
        rows, column = self.rows[:most], self.column
        scale = Scale.of([self.mark, *(row[column + suffix] for row in rows for suffix in ("_lower", "_upper"))])
        write = self.write or scale.write
        return [
            Line(
                str(row["name"]),
                row["remark"],
                figure(row, "", column, write),
                scale.bar(row, column, self.mark),
                "total" if row.get("is_total") else row.get("tone") or "",
            )
            for row in rows
        ]


@dataclass(frozen=True)
class Section:
    """One campaign's part of the report.

    A campaign without an estimate has only a name, a stage and notices. A panel's fit has no verdict or grade.
    """

    name: str
    stage: str
    verdict: str | None = None
    tone: str | None = None  # whether the verdict is good or bad news
    kind: str = ""  # of the test
    facts: dict[str, str] = field(default_factory=dict)  # the treated markets, the channel and so on
    notices: Sequence[str] = ()
    level: str = ""  # of the intervals
    figures: Sequence[Figure] = ()
    grade: str | None = None
    headline: str = ""
    gist: str = ""  # what the headline means
    paragraph: str = ""
    advice: str = ""
    comparisons: Sequence[Ranking] = ()  # with guardrails and cells
    promise: Sequence[tuple[str, str, str]] = ()
    charts: Sequence[Chart] = ()
    rankings: Sequence[Ranking] = ()
    left_out: Sequence[tuple[str, str, str]] = ()
    findings: Sequence[Finding] = ()
    particulars: dict[str, str] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        return [finding.message for finding in self.findings if finding.status == "warning"]

    @property
    def gravest_first(self) -> list[Finding]:
        return sorted(self.findings, key=lambda finding: _SEVERITY_ORDER[finding.status])


def figure(
    row: Row, label: str, column: str, write: Callable[[float], str] = amount, unit: str | None = None
) -> Figure:
    value, bounds = figures.without_interval(row, column, write), figures.interval(row, column, write)
    return Figure(label, column, value, bounds, row[column], unit)


def largest_first(rows: Sequence[Row], column: str) -> list[Row]:
    return sorted(rows, key=lambda row: math.inf if row[column] is None else -row[column])
