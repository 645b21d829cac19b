"""What was released may be added to. Nothing in it may be removed, renamed, moved or given another default."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from impact_ops.config import load_project
from impact_ops.config.campaign import Campaign

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface.json").read_text())

pytestmark = pytest.mark.xdist_group("release")


def broken_promises(released, current):
    """Returns a sentence for each change that would stop a user of the release."""
    problems = []
    for subject, members in released.items():
        now = current.get(subject, {})
        for name, value in members.items():
            if name not in now:
                problems.append(f"{subject}: {name} is gone")
            elif now[name] != value and not _became_optional(value, now[name]):
                problems.append(f"{subject}: {name} was {value!r} and is {now[name]!r}")
        added = [name for name in now if name not in members]
        problems += [f"{subject}: {name} is new and required" for name in added if now[name].endswith("required")]
    return problems


def _became_optional(was, now):
    return was.endswith("required") and now.startswith(was.removesuffix("required"))


def test_the_released_surface_is_whole(tmp_path):
    environment = os.environ | {"AIRFLOW_HOME": str(tmp_path), "PYTHONPATH": str(HERE.parents[1])}
    command = [sys.executable, HERE / "surface.py", tmp_path / "surface.json"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert broken_promises(RELEASED, json.loads((tmp_path / "surface.json").read_text())) == []


@pytest.mark.parametrize(
    ("now", "is_broken"),
    [
        ({"frame": "0 required", "seed": "1 0", "added": "2 None"}, False),
        ({"frame": "0 None", "seed": "1 0"}, False),
        ({"frame": "0 required", "seed": "1 0", "added": "keyword-only required"}, True),
        ({"frame": "0 required", "added": "1 None", "seed": "2 0"}, True),
        ({"frame": "0 required", "seed": "keyword-only 0"}, True),
        ({"frame": "0 required", "seed": "1 7"}, True),
        ({"data": "0 required", "seed": "1 0"}, True),
        ({}, True),
    ],
)
def test_only_additions_pass(now, is_broken):
    assert bool(broken_promises({"f()": {"frame": "0 required", "seed": "1 0"}}, {"f()": now})) == is_broken


def keys_in(node):
    if isinstance(node, dict):
        return set(node).union(*map(keys_in, node.values()))
    return set().union(*map(keys_in, node)) if isinstance(node, list) else set()


def test_a_project_file_with_every_released_key_loads():
    path = HERE / "every_key.yml"
    released = {key for block, keys in RELEASED.items() if block.startswith("impact.yml") for key in keys}
    assert {key for key in released if "=" not in key} - keys_in(yaml.safe_load(path.read_text())) == set()
    campaigns = load_project(path).campaigns
    assert [campaign.id for campaign in campaigns if isinstance(campaign, Campaign)] == ["tv", "radio"], campaigns
