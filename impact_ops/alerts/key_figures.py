"""Which figures an estimate is told by, and under which names and units."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.quantities import amount, ratio, with_unit


@dataclass(frozen=True)
class Quantity:
    label: str
    column: str  # the one that it comes from
    value: float
    bounds: tuple[float, float] | None
    unit: str | None
    write: Callable[[float], str]

    @property
    def interval(self) -> str:
        """The bounds as text, or "" if there are none, or they are the value itself as with a known spend."""
        texts = [self.write(bound) for bound in self.bounds or ()]
        return " to ".join(texts) if set(texts) - {self.write(self.value)} else ""

    def text(self, level: str = "") -> str:
        """Returns the value with its unit, and its interval in brackets after the words `level`."""
        value = with_unit(self.write(self.value), self.unit)
        return f"{value} ({f'{level} {self.interval}'.strip()})" if self.interval else value


def quantity(
    result: Interpretation,
    label: str,
    column: str,
    unit: str | None = None,
    write: Callable[[float], str] = amount,
    factor: float = 1.0,
) -> Iterator[Quantity]:
    """Yields the column times `factor`, unless it is NULL."""
    if (value := result.row.get(column)) is not None:
        bounded = result.bounded(column)
        lower, upper = sorted(factor * bound for bound in bounded[1:]) if bounded else (0.0, 0.0)
        yield Quantity(label, column, factor * value, bounded and (lower, upper), unit, write)


def cooldown(result: Interpretation, write: Callable[[float], str] = amount) -> Iterator[Quantity]:
    """Yields the part of the headline effect that came after the end."""
    factor = 1.0 if result.is_flow else 1 / result.row["periods"]
    return quantity(result, "Of that, in the cooldown", "cooldown_effect", result.unit, write, factor)


def spend(result: Interpretation) -> Iterator[Quantity]:
    """Yields the total spend and, where it differs, the change of spend on which the return is measured."""
    row, currency = result.row, result.row.get("currency")
    is_amount = row.get("test_kind") is None and (row["cost"] or 0) < 0
    if not is_amount:
        yield from quantity(result, "Total spend", "cost", currency)
    if result.spends_less:
        column = "cost" if row.get("incremental_cost") is None else "incremental_cost"
        yield from quantity(result, "Spend withheld", column, currency, factor=-1)
    elif row["roas"] is not None and amount(result.extra_spend or 0) != amount(row["cost"] or 0):
        label = "Extra spend" if row.get("test_kind") else "Spend in the periods measured"
        yield from quantity(result, label, "incremental_cost", currency)


def return_on_spend(result: Interpretation) -> Iterator[Quantity]:
    whose = "withheld " if result.spends_less else "extra " if result.row.get("test_kind") == "heavy_up" else ""
    return quantity(result, f"Return on {whose}spend", "roas", result.return_unit, ratio)


def cost_per_outcome(result: Interpretation) -> Iterator[Quantity]:
    """Yields the price of one unit, if the spend clearly bought some. For revenue the return says the same."""
    if result.gain and result.gain[1] > 0 and not result.is_money and not result.row.get("guardrail_of"):
        label = "Cost per outcome" if result.good_sign > 0 else "Cost per outcome avoided"
        yield from quantity(result, label, "cost_per_outcome", result.row.get("currency"), ratio, result.good_sign)
