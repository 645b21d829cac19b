"""`impact-ops up`, with its real scheduler."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

from impact_ops.airflow.local.stack import Stack, _require_free
from impact_ops.errors import InputError
from tests.cli.workspace import Workspace, campaign


def eventually(find, seconds=400):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.3)
    return found


def test_the_scheduler_runs_on_schedule_and_by_hand_and_ctrl_c_ends_it_all(tmp_path):
    workspace, home, output = Workspace(tmp_path).write(campaign("up")), tmp_path / "home", tmp_path / "output"
    home.mkdir()
    environment = os.environ | {"HOME": str(home), "AIRFLOW_HOME": str(home / "airflow")}
    with output.open("w") as file:
        command = [sys.executable, "-m", "impact_ops", "up"]
        up = psutil.Popen(command, cwd=tmp_path, env=environment, stdout=file, stderr=subprocess.STDOUT)

    def ended_runs():
        query = "SELECT run_type, state FROM dag_run WHERE state IN ('success', 'failed')"
        return dict(workspace.query(query, ".impact-ops/airflow.db"))

    try:
        eventually(lambda: "Ctrl-C" in output.read_text() or up.poll() is not None)
        assert up.poll() is None, output.read_text()
        port = int(re.search(r"http://127.0.0.1:(\d+)", output.read_text())[1])
        password = json.loads((tmp_path / ".impact-ops" / "passwords.json").read_text())["admin"]
        Stack(port, password, {}, tmp_path).run("impact_monitoring", 600, as_of="2025-03-10")
        eventually(lambda: {"scheduled", "manual"} <= set(ended_runs()))
        assert ended_runs() == {"scheduled": "success", "manual": "success"}
        children = up.children(recursive=True)
        owned = {child.pid for child in children}
        listening = {s.laddr.ip for s in psutil.net_connections() if s.status == "LISTEN" and s.pid in owned}
    finally:
        if up.poll() is None:
            up.send_signal(signal.SIGINT)
        code = up.wait(60)
    assert code == 0
    assert not [child for child in children if child.is_running() and child.status() != psutil.STATUS_ZOMBIE]
    assert listening == {"127.0.0.1"}
    assert password not in output.read_text()
    assert not list(home.iterdir())
    published = workspace.query("SELECT date(as_of), verdict FROM impact_estimates ORDER BY 1")
    assert published == [("2025-03-10", "lift"), ("2025-03-16", "lift")]


def test_a_taken_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="Choose another"):
        _require_free(taken.getsockname()[1])
