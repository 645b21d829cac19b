"""Runs many campaigns on PostgreSQL, through Airflow's scheduler and two Celery workers, and judges the cost.

Each campaign has a year of daily data and 50 controls. Exits with 1 if a target is missed.
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import sqlalchemy as sa

from benchmarks.scale import runs, workload
from benchmarks.scale.runs import Measured
from docker.local import running_cluster

_MOST_MEGABYTES = 1500


def measure(folder: Path, sizes: dict[str, int], checkout: Path | None = None) -> Iterator[tuple[str, Measured]]:
    """Yields each run's name and cost. With `checkout`, the stack runs that folder's package in place of this one."""
    folder.mkdir()
    workload.write_projects(folder / "project", sizes)
    variables = {
        "PYTHONPATH": str((checkout or Path(__file__).parents[2]).absolute()),
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "1",  # a run that fails should say so soon
    }
    with running_cluster(folder / "stack", folder / "project", **variables) as cluster:
        engine = sa.create_engine(cluster.database_url, poolclass=sa.NullPool)
        for size in set(sizes.values()):
            workload.fill_warehouse(engine, size)
        cluster.output("client", "python", "-Pc", "import impact_ops.airflow.preload")  # compiling is not timed
        if "direct" in sizes:
            yield "direct", runs.direct(cluster, engine, "direct")
        with cluster.airflow() as stack:
            for name in sizes:
                if name != "direct":
                    yield name, runs.scheduled(stack, engine, "large" if name == "rerun" else name)


def judge(results: dict[str, list[Measured]], sizes: dict[str, int]) -> bool:
    """Returns whether every target is met. Times are the medians of the rounds."""
    seconds = {name: median(run.seconds for run in rounds) for name, rounds in results.items()}
    every = [(name, run) for name, rounds in results.items() for run in rounds]
    targets = {
        "peak megabytes of any process": (max(run.peak for name, run in every if name != "baseline"), _MOST_MEGABYTES),
        "runs that failed": (sum(not run.succeeded for _, run in every), 0),
        "campaigns left without an estimate": (sum(sizes[name] - run.published for name, run in every), 0),
    }
    if "baseline" in results:
        targets["time of large over baseline"] = seconds["large"] / seconds["baseline"], 1 / 3
    if "huge" in results:
        targets["time of huge over large"] = seconds["huge"] / seconds["large"], 1.1 * sizes["huge"] / sizes["large"]
    if "direct" in results:
        targets["time of large over direct"] = seconds["large"] / seconds["direct"], 2
    if "rerun" in results:
        targets["fits in the rerun"] = results["rerun"][0].fitted, 0
    for name, (value, most) in targets.items():
        print(f"{'met   ' if value <= most else 'MISSED'} {name}: {round(value, 3):g} (at most {round(most, 3):g})")
    return all(value <= most for value, most in targets.values())


def _print(label: str, size: int, run: Measured) -> None:
    print(
        f"{label}: {size} campaigns in {run.seconds:.0f} s, with {run.cpu_seconds:.0f} s of CPU while other work had "
        f"{run.other_cpu_seconds:.0f}; {run.published} published, {run.fitted} fitted, peak {run.peak:.0f} MB"
    )
    for step, (count, seconds, peak) in run.steps.items():
        print(f"  {step:<9}{seconds:7.1f} s in {count} tasks, peak {peak:.0f} MB")
    sizes = (f"{name} {size:.1f}" for name, size in sorted(run.tables.items()) if size > 0.1)
    print("  tables, MB:", ", ".join(sizes), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--large", type=int, default=1000, metavar="N")
    parser.add_argument("--huge", type=int, default=10_000, metavar="N", help="0 leaves it out")
    parser.add_argument("--baseline", type=Path, metavar="DIR", help="a checkout of release 0.1.0, to run --large too")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="how often to run --large and --baseline")
    parser.add_argument("--rerun", action="store_true", help="run --large again, on unchanged data")
    parser.add_argument("--direct", action="store_true", help="also run --large without Airflow")
    given = parser.parse_args()
    if min(given.large, given.rounds) < 1:
        parser.error("--large and --rounds must be at least 1")
    if given.baseline and not (given.baseline / "impact_ops").is_dir():
        parser.error(f"--baseline: {given.baseline} holds no impact_ops/")
    asked = {"large": given.large, "rerun": given.rerun * given.large, "direct": given.direct * given.large}
    sizes = {name: size for name, size in (asked | {"huge": given.huge}).items() if size > 0}
    # A shared machine's speed drifts, so the two releases take turns, each time on a new stack.
    baseline = [({"baseline": given.large}, given.baseline)] if given.baseline else []
    stacks = [*baseline, ({"large": given.large}, None)] * (given.rounds - 1) + [*baseline, (sizes, None)]
    folder, results = Path(tempfile.mkdtemp(prefix="impact-ops-scale-")), defaultdict(list)
    print(f"{len(os.sched_getaffinity(0))} cores. The logs are in {folder} until every target is met.", flush=True)
    for number, (own_sizes, checkout) in enumerate(stacks, 1):
        for name, measured in measure(folder / f"stack-{number}", own_sizes, checkout):
            results[name].append(measured)
            _print(name, own_sizes[name], measured)
    if not judge(results, sizes | {"baseline": given.large}):
        sys.exit(1)
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
