import os
import sys
import time

import psutil

from impact_ops.airflow.local.processes import supervised

# Like one of Airflow's workers, the grandchild leaves the process group and ignores SIGTERM.
ORPHAN = """
import os, signal, time
if not os.fork():
    os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    print(os.getpid(), flush=True)
time.sleep(60)
"""


def test_no_descendant_outlives_the_block(tmp_path):
    log = tmp_path / "log"
    with supervised() as start:
        child = start([sys.executable, "-c", ORPHAN], os.environ, log)
        while not log.read_text().endswith("\n"):
            time.sleep(0.02)
        orphan = psutil.Process(int(log.read_text()))
    assert child.returncode is not None
    assert not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE
