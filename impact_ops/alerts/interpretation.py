"""What a stored estimate means for whoever paid for the campaign. The verdict is taken as it is, never worked out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Literal

VERDICTS = {"lift": "a lift", "drop": "a drop", "no_effect": "little or no effect", "inconclusive": "no clear result"}
TEST_KINDS = {"new_channel": "new-channel", "heavy_up": "heavy-up", "cut": "budget-cut", "go_dark": "go-dark"}
# The spend is said to pay if the chance of that is at least this, and to lose money if the chance of that is. A higher
# limit gives fewer wrong calls, and leaves more campaigns without one.
_SURE = 0.9
# A change in the direction that is not watched is pointed out from this size on, unless min_effect gives one. A lower
# limit points out more changes that nobody would act on.
_NOTABLE = 0.02
OVERLAP = "nothing tells their effects apart"  # These words mark the warning of another campaign in the same markets.


@dataclass(frozen=True)
class Interpretation:
    """`row` is shaped as a row of impact_latest, with the campaign's `settings`.

    An estimate in memory lacks the columns of impact_campaigns, so those may be absent. The row may have
    `treated_series`, with names that could be among the treated.
    """

    row: Mapping[Any, Any]
    warnings: Sequence[str] = ()

    def setting(self, key: str) -> Any:
        return (self.row.get("settings") or {}).get(key)

    def bounded(self, column: str) -> tuple[float, float, float] | None:
        """Returns the column with its lower and upper bound, or None if any is NULL."""
        value, lower, upper = (self.row.get(column + suffix) for suffix in ("", "_lower", "_upper"))
        return None if value is None or lower is None or upper is None else (value, lower, upper)

    @property
    def treated(self) -> list[str]:
        """The treated series. They are stored with commas between them, which "Portland, OR" has too."""
        listed = self.setting("treated")
        known = {*self.row.get("treated_series", ()), *(listed if isinstance(listed, list) else ())}
        parts, names = (self.row["treated"].split(", ") if self.row.get("treated") else []), []
        while parts:
            count = next((count for count in (4, 3, 2) if ", ".join(parts[:count]) in known), 1)
            names.append(", ".join(parts[:count]))
            del parts[:count]
        return names

    @property
    def is_cooling_down(self) -> bool:
        row = self.row
        has_ended = self.setting("cooldown") and row.get("ends_at") and str(row["as_of"]) >= str(row["ends_at"])
        return not row["finished"] and bool(has_ended or row.get("cooldown_effect") is not None)

    @property
    def has_overlap(self) -> bool:
        return any(OVERLAP in warning for warning in self.warnings)

    @property
    def changes_a_budget(self) -> bool:
        """Whether the counterfactual is the usual spend, rather than no campaign at all."""
        return self.spends_less or self.row.get("test_kind") == "heavy_up"

    @property
    def is_flow(self) -> bool:
        return self.row["metric"] not in ("stock", "rate")

    @property
    def effect_column(self) -> str:
        return "cumulative_effect" if self.is_flow else "average_effect"

    @property
    def effect_label(self) -> str:
        if self.row["metric"] != "rate":
            return "Total effect" if self.is_flow else "Average effect"
        return "Effect on the rate" + (f" of {self.row['unit']}" if self.row.get("unit") and not self.unit else "")

    @property
    def is_money(self) -> bool:
        """Whether the metric is known to be in the currency of the spend."""
        return bool(self.row.get("unit")) and self.row["unit"] == self.row.get("currency")

    @property
    def unit(self) -> str | None:
        """That of the effect. A source's unit names what a rate's numerator counts, which the rate itself does not."""
        return self.row.get("unit") if self.row["metric"] != "rate" or self.is_money else None

    @property
    def return_unit(self) -> str | None:
        unit, currency = self.row.get("unit"), self.row.get("currency")
        return f"{unit} per {currency or '1 spent'}" if unit else currency and f"per {currency}"

    @property
    def test_name(self) -> str | None:
        kind = self.row.get("test_kind") or ("cut" if self.spends_less else None)
        return kind and f"{TEST_KINDS[kind]} test"

    @property
    def extra_spend(self) -> float | None:
        """What the return was measured on. Estimates from before incremental_cost existed have only the cost."""
        extra = self.row.get("incremental_cost")
        return self.row["cost"] if extra is None else extra

    @property
    def spends_less(self) -> bool:
        return self.row["roas"] is not None and (self.extra_spend or 0) < 0

    @property
    def good_sign(self) -> int:
        return -1 if self.row.get("better") == "lower" else 1

    @property
    def direction(self) -> int:
        return {"lift": 1, "drop": -1}.get(self.row["verdict"], 0)

    @property
    def tone(self) -> Literal["good", "bad"] | None:
        """Whether a lift or drop is good news. Where spend was withheld, a loss is: it shows that the spend works."""
        turned = -1 if self.spends_less and not self.row.get("guardrail_of") else 1
        return None if not self.direction else "good" if self.direction * self.good_sign * turned > 0 else "bad"

    @property
    def is_harmed_guardrail(self) -> bool:
        return bool(self.row.get("guardrail_of")) and self.tone == "bad"

    @property
    def clear_of_zero(self) -> int:
        """The side of zero on which the whole interval lies, or 0."""
        return int(self.row["cumulative_effect_lower"] > 0) - int(self.row["cumulative_effect_upper"] < 0)

    @property
    def unwatched_change(self) -> int:
        """The sign of a notable change in the direction that the campaign's `direction` does not watch, or 0."""
        side, change = {"lift": -1, "drop": 1}.get(self.setting("direction"), 0), self.row["relative_effect"]
        is_notable = change is None or abs(change) >= (self.setting("min_effect") or _NOTABLE)
        is_judged = self.direction or self.row.get("held_back")
        return side if not is_judged and is_notable and self.clear_of_zero == side else 0

    @property
    def is_near_the_least(self) -> bool:
        """Whether the doubt is about reaching min_effect, and not about there being an effect."""
        least, change = self.setting("min_effect"), self.row["relative_effect"]
        return bool(least and self.clear_of_zero and change is not None and abs(change) < least)

    @property
    def has_faded(self) -> bool:
        return self.row["first_signal"] not in (0, self.row["signal"], self.direction)

    @property
    def gain(self) -> tuple[float, float, float] | None:
        """The return with its worst and best bound, signed so that more is better."""
        if (roas := self.bounded("roas")) is None:
            return None
        worst, best = sorted(self.good_sign * bound for bound in roas[1:])
        return self.good_sign * roas[0], worst, best

    @property
    def break_even(self) -> float | None:
        """The return at which the spend pays for itself, signed as `roas` is."""
        return self.good_sign / self.row["margin"] if self.row.get("margin") and self.gain else None

    @property
    def payback(self) -> Literal["pays", "loses", "unclear"] | None:
        """Whether the spend pays for itself. None if that depends on a margin that was not given, or on an overlap."""
        if self.has_overlap:
            return None
        if (probability := self.row.get("profit_probability")) is not None:
            return "pays" if probability >= _SURE else "loses" if 1 - probability >= _SURE else "unclear"
        # No margin makes up for a return of less than the spend itself.
        return "loses" if self.gain and self.gain[2] <= (1 if self.is_money else 0) else None

    def detectable(self, power: float = 0.8) -> float | None:
        """Returns the smallest relative effect that one look with this interval would find with the chance `power`."""
        if (change := self.bounded("relative_effect")) is None:
            return None
        quantile = NormalDist().inv_cdf
        half_width = (change[2] - change[1]) / 2 / max(1 + change[0], 0.1)  # as it would be without an effect
        return half_width * (1 + quantile(power) / quantile(1 - self.row["alpha"] / 2))
