import select
import subprocess
import sys

TASK = """
import os, sys
from impact_ops.airflow.task_exit import keep_output_open

assert keep_output_open() is keep_output_open()
os.close(1)
print("closed", file=sys.stderr, flush=True)
sys.stdin.read()
os._exit(0)
"""


def test_a_tasks_output_stays_open_until_its_process_has_ended_and_no_longer():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", TASK], **pipes) as task:
        assert task.stderr.readline() == b"closed\n"
        assert select.select([task.stdout], [], [], 0)[0] == []
        assert task.communicate(timeout=60) == (b"", b"")
    assert task.returncode == 0
