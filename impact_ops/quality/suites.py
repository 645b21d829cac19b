"""The Great Expectations suites. Each expectation bears the name of its check, since results come back reordered.

A validation costs far more than its rows do, so one serves many campaigns.
"""

import logging
import os
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.config.source import Checks

LARGEST_VALUE = 1e100  # both bounds are needed to catch infinity, and the model squares what it gets
# Variation below this share of the response's size counts as none. A larger share would refuse steady series; a smaller
# one would take rounding for variation.
ROUNDING_NOISE = 1e-9
# A group with a bad row is split into this many parts, and each is checked again. More parts mean fewer rounds, but
# more validations in each.
_PARTS = 6
_PROFILES_AT_ONCE = 200  # Great Expectations may cut a longer list of failures short
# These columns are often empty. They then pass their checks and are left out, since the library hashes every cell.
_OPTIONAL_COLUMNS = {"unreadable": "types", "cost": "finite_costs"}

Passes = dict[str, bool]
Rows = Mapping[str, np.ndarray]  # the columns key, value, cost and unreadable


def check_rows(campaigns: Sequence[Rows], unique: bool) -> list[Passes]:
    """Returns for each campaign whether each row check passes."""
    if not campaigns:
        return []
    frame = _stacked(campaigns)
    results = _validate(_row_suite(unique, *frame.columns), frame, "BOOLEAN_ONLY")
    passes = dict.fromkeys(_OPTIONAL_COLUMNS.values(), True)
    passes |= {check: bool(result.success) for check, result in results.items()}
    if len(campaigns) == 1 or all(passes.values()):
        return [dict(passes) for _ in campaigns]
    size = -(-len(campaigns) // _PARTS)
    return [one for at in range(0, len(campaigns), size) for one in check_rows(campaigns[at : at + size], unique)]


def check_profiles(profiles: Sequence[Mapping[str, float]], limits: Checks) -> list[Passes]:
    """Returns for each campaign's `SeriesTable.profile` whether each check passes."""
    found = []
    for at in range(0, len(profiles), _PROFILES_AT_ONCE):
        frame = pd.DataFrame(profiles[at : at + _PROFILES_AT_ONCE])
        results = _validate(_profile_suite(limits), frame, "BOOLEAN_ONLY")
        if not all(result.success for result in results.values()):
            results = _validate(_profile_suite(limits), frame, "COMPLETE")
        failed = {check: () if one.success else one.result["unexpected_index_list"] for check, one in results.items()}
        found += [{check: row not in rows for check, rows in failed.items()} for row in frame.index]
    return found


def warm_up() -> None:
    """Imports Great Expectations and builds its context, which takes seconds."""
    _row_suite(True, "key", "value")


def _stacked(campaigns: Sequence[Rows]) -> pd.DataFrame:
    empty = [name for name in _OPTIONAL_COLUMNS if all(np.isnan(rows[name]).all() for rows in campaigns)]
    columns = {name: np.concatenate([rows[name] for rows in campaigns]) for name in campaigns[0] if name not in empty}
    # The campaign's number goes into the key, so that only a campaign's own rows can repeat one another.
    sizes = [len(rows["key"]) for rows in campaigns]
    columns["key"] += np.repeat(np.arange(len(campaigns)) * (columns["key"].max(initial=0) + 1), sizes)
    # Pandas finds repeats several times faster among narrower integers.
    columns["key"] = columns["key"].astype(np.min_scalar_type(columns["key"].max(initial=0)))
    return pd.DataFrame(columns, copy=False)


@cache
def _row_suite(unique: bool, *columns: str) -> Any:
    expect = _library().expectations
    finite = {"min_value": -LARGEST_VALUE, "max_value": LARGEST_VALUE}
    expectations = {
        "types": expect.ExpectColumnValuesToBeNull(column="unreadable"),
        "finite_values": expect.ExpectColumnValuesToBeBetween(column="value", **finite),
        "finite_costs": expect.ExpectColumnValuesToBeBetween(column="cost", **finite),
        **({"unique_times": expect.ExpectColumnValuesToBeUnique(column="key")} if unique else {}),
    }
    return _suite("rows", **{check: one for check, one in expectations.items() if one.column in columns})


@cache
def _profile_suite(limits: Checks) -> Any:
    between = _library().expectations.ExpectColumnValuesToBeBetween
    return _suite(
        "profiles",
        history=between(column="history", min_value=limits.min_history),
        freshness=between(column="delay", max_value=limits.max_delay),
        gaps=between(column="missing", max_value=limits.max_missing),
        variation=between(column="variation", min_value=ROUNDING_NOISE),
    )


def _suite(name: str, **expectations: Any) -> Any:
    _batch_definition()  # a suite asks for the current context
    for check, expectation in expectations.items():
        expectation.meta = {"check": check}
    return _library().ExpectationSuite(name, expectations=list(expectations.values()))


def _validate(suite: Any, frame: pd.DataFrame, detail: str) -> dict[str, Any]:
    """Returns the suite's results by check name. `detail` is Great Expectations' result format."""
    # A batch of its own each time: validators that share one have checked the wrong rows.
    results = _batch_definition().get_batch({"dataframe": frame}).validate(suite, result_format=detail).results
    if any(not result.success and "raised_exception" not in result.exception_info for result in results):
        # It reports its own crashes as failed checks, which would blame the data.
        raise RuntimeError(f"Great Expectations could not evaluate the suite {suite.name!r}")
    return {result.expectation_config.meta["check"]: result for result in results}


@cache
def _batch_definition() -> Any:
    """Returns a batch definition for data frames. Its context is in memory, so the home folder is not touched."""
    library = _library()
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    context = library.get_context(mode="ephemeral", project_config=config)
    asset = context.data_sources.add_pandas("impact_ops").add_dataframe_asset("campaign")
    return asset.add_batch_definition_whole_dataframe("whole")


@cache
def _library() -> Any:
    """Returns Great Expectations, imported on first use: that takes seconds, which only validation should pay."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.WARNING)
    import great_expectations.expectations

    return great_expectations
