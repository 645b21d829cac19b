"""Many workers that start together on a new installation."""

import json
import multiprocessing
import os
import subprocess
import sys

import pytest

from impact_ops.warehouse.store import migrations
from impact_ops.warehouse.store.database import open_store
from tests.servers import on_both_stores

KERNEL = """
from impact_ops.kernels.compiler import kernel

@kernel
def doubled(x):
    return 2 * x
"""
WORKER = """
import json, os, sys
from impact_ops.kernels import compiler

def refuse(event, arguments):  # permissions would not stop root
    if event == "os.mkdir" and str(arguments[0]).startswith((str(compiler._ROOT), sys.argv[1])):
        raise PermissionError(arguments[0])

sys.addaudithook(refuse)
sys.path.insert(0, sys.argv[1])
print(flush=True)
input()
from installed import doubled
print(json.dumps([doubled(21), len(doubled.stats.cache_misses), doubled.stats.cache_path]))
"""


@on_both_stores
def test_the_migrations_run_once(site, start, monkeypatch, tmp_path):
    from alembic import command

    together, upgrade, log = multiprocessing.get_context("fork").Barrier(6), command.upgrade, tmp_path / "upgrades"

    def logged(*arguments):
        with log.open("a") as file:
            file.write("upgrade\n")
        upgrade(*arguments)

    def work():
        together.wait(60)
        open_store(site.project)

    monkeypatch.setattr(command, "upgrade", logged)
    assert all(worker.finish(watch=False) for worker in [start(work) for _ in range(6)])
    assert log.read_text() == "upgrade\n"
    assert site.column("SELECT * FROM impact_latest") == []
    assert not site.is_sqlite or site.column("PRAGMA journal_mode") == ["wal"]


@on_both_stores
def test_a_worker_killed_during_the_migrations_leaves_none_half_done(site, start):
    start(lambda: open_store(site.project), (migrations, "_write_view")).kill()
    open_store(site.project)
    assert site.column("SELECT * FROM impact_stale") == []


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no lock on the cache.")
def test_on_a_read_only_install_one_worker_compiles_and_the_others_load(tmp_path):
    install, scratch = tmp_path / "install", tmp_path / "scratch"
    install.mkdir()
    scratch.mkdir()
    (install / "installed.py").write_text(KERNEL)
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    command, options = [sys.executable, "-c", WORKER, install], {"stdin": -1, "stdout": -1, "text": True}
    workers = [subprocess.Popen(command, env=environment | {"TMPDIR": str(scratch)}, **options) for _ in range(3)]
    for worker in workers:
        worker.stdout.readline()
    for worker in workers:
        print(file=worker.stdin, flush=True)
    answers, compilations, folders = zip(*(json.loads(worker.communicate()[0]) for worker in workers), strict=True)
    assert (answers, sum(compilations)) == ((42, 42, 42), 1)
    assert all(folder.startswith(str(scratch)) for folder in folders)
