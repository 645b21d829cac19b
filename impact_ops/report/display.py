"""What the results of both methods share: printing, a notebook's view, `plot()` and `report()`."""

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

from impact_ops.models.findings import Finding
from impact_ops.report import saving
from impact_ops.report.sections import Section

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Table = tuple[str, tuple[str, str], list[tuple[str, str]]]
"""A title, headings and rows."""


class Displayed(ABC):
    """A base class for results that print, plot and make a report. Drawing libraries are imported on first use."""

    if TYPE_CHECKING:

        @property
        def findings(self) -> tuple[Finding, ...]: ...

    def plot(self) -> "Figure":
        """Returns a Matplotlib figure: observed against counterfactual, the effect by period, and the effect so far."""
        from impact_ops.report.plotting import draw

        section = self._section()
        return draw(section.charts, f"{section.name}: {section.headline}", section.level)

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """Returns the self-contained HTML report, which a notebook shows in place. With `path`, it also writes it."""
        from impact_ops.report.page import render_one

        target = None if path is None else saving.target(path)
        page = render_one(self._section())
        if target:
            saving.save(target, page.encode(errors="replace"))
        return page

    def __repr__(self) -> str:
        title, headings, rows = self._table()
        return "\n\n".join(filter(None, [title, _aligned([headings, *rows]), "\n".join(self._remarks())]))

    def _repr_html_(self) -> str:
        from impact_ops.report.page import template

        _, headings, rows = self._table()
        view = template("notebook.html")
        return view.render(section=self._section(), headings=headings, rows=rows, remarks=self._remarks())

    def _remarks(self) -> list[str]:
        return [f"{found.status.capitalize()}: {found.message}" for found in self.findings if found.status != "passed"]

    @abstractmethod
    def _section(self) -> Section: ...

    @abstractmethod
    def _table(self) -> Table: ...


def _aligned(rows: Sequence[tuple[str, str]]) -> str:
    width = max(len(name) for name, _ in rows)
    return "\n".join(f"{name:<{width}}  {text}" for name, text in rows)
