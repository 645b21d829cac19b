"""The group of each series, from a column of the source."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from impact_ops.config.series import series_name
from impact_ops.errors import InputError, listing
from impact_ops.warehouse.sources.reader import SourceReader, Span


class Groups:
    """Each series' value in one column. The constructor runs the query.

    A bad column raises only in `of`, so that it fails one campaign and not the whole source.
    """

    def __init__(self, reader: SourceReader, column: str, span: Span) -> None:
        self._column, self._problem = column, None
        self._values: dict[str, set[str]] = defaultdict(set)
        rows: Iterable[Sequence[object]] = ()
        try:
            rows = reader.labels(column, span)
        except InputError as error:
            self._problem = str(error)
        for series, value in rows:
            if name := series_name(value).strip():
                self._values[series_name(series)].add(name)

    def of(self, names: Iterable[str]) -> dict[str, str]:
        """Returns the group of each named series. One whose rows are all empty in the column is left out."""
        found = {name: sorted(self._values[name]) for name in names if name in self._values}
        for name, values in found.items():
            if len(values) > 1:
                raise InputError(
                    f"transfer.group: the series {name!r} has several values in {self._column!r} "
                    f"({listing(map(repr, values))}). Choose a column that stays the same within a series."
                )
        if not found:
            problem = self._problem or f"{self._column!r} is empty for all the campaign's series. Fill it in."
            raise InputError(f"transfer.group: {problem}")
        return {name: values[0] for name, values in found.items()}
