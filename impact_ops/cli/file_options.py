"""The options of the commands that read a file."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from impact_ops.cli.options import option

Time = Annotated[str | None, option("COLUMN", "The dates. Default: the column that looks like them.")]
Series = Annotated[str | None, option("COLUMN", "In a file with a row per period and market: the market.")]
Value = Annotated[str | None, option("COLUMN", "In such a file: the metric.")]

_HINTS = {
    "date_order": Annotated[str | None, option("dmy|mdy|ymd", "Whether 03/04/26 begins with the day, month or year.")],
    "decimal": Annotated[str | None, option("point|comma", "The decimal mark, where 1,234 could be either.")],
    "sheet": Annotated[str | None, option("NAME", "The sheet, in a workbook with several.")],
    "header_row": Annotated[int | None, typer.Option(min=1, metavar="NUMBER", help="The line with the column names.")],
    "separator": Annotated[str | None, option("CHARACTER", "What lies between cells, such as ';' or tab.")],
    "encoding": Annotated[str | None, option("NAME", "The text's encoding, such as cp1250.")],
    "text": Annotated[list[str] | None, option("COLUMN", "Keep this column as it is written. May be repeated.")],
}


def with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Returns the command with the file-reading flags added. It receives them as one argument, `hints`."""

    @wraps(command)
    def call(**arguments: Any) -> None:
        from impact_ops.files import Hints

        flags = {name: arguments.pop(name) for name in _HINTS}
        command(**arguments, hints=Hints.parse({name: flag for name, flag in flags.items() if flag is not None}))

    own = [parameter for parameter in inspect.signature(command).parameters.values() if parameter.name != "hints"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in _HINTS.items()
    ]
    call.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
    return call
