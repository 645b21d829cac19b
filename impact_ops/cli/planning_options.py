"""The options that `plan` and `design` share."""

from typing import Annotated, Any

from impact_ops.cli.options import option, share_option
from impact_ops.errors import InputError

Source = Annotated[str | None, option("NAME", "The project's source, if it has several.")]
HistoryEnd = Annotated[str | None, option("DATE", "The last period of history to use.")]
Power = Annotated[float, share_option("The chance of an alert that the smallest lift has.")]
FalseAlerts = Annotated[float | None, share_option("The chance of a false alert. Default: 5%.")]
Direction = Annotated[
    str | None, option("both|lift|drop", "Which way to watch. With drop, a lift is a fall. Default: both.")
]
MinEffect = Annotated[float | None, share_option("The smallest relative effect that is to raise an alert.")]
Cooldown = Annotated[int | None, option("PERIODS", "Periods after the end that are judged too.")]
Method = Annotated[str | None, option("bsts|synthetic|transfer", "How the counterfactual will be predicted.")]
Seed = Annotated[int | None, option("NUMBER", "The same seed gives the same numbers.")]
Denominator = Annotated[str | None, option("COLUMN", "With --series: makes the file's metric a rate.")]
ExcludedPeriods = Annotated[
    list[str] | None, option("[SERIES=]DATE[..DATE]", "Periods of the file to leave out.", "--exclude-period")
]
Zeros = Annotated[str | None, option("suspect|real", "Whether sudden zeros in the file are an outage, or count.")]
Jumps = Annotated[str | None, option("suspect|real", "The same for a doubled load or a change of unit.")]


def require_file_for(file: Any, *options: Any) -> None:
    if not file and any(options):
        raise InputError(
            "--denominator, --exclude-period, --zeros and --jumps are for a FILE. In a project, set them on the source."
        )
