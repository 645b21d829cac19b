"""The stack of compose.yml as processes of this machine, on loopback, started by the same scripts."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from impact_ops.airflow.local.home import LocalAirflowError, without_foreign_settings
from impact_ops.airflow.local.processes import supervised
from impact_ops.airflow.local.stack import HOST, Stack, free_ports, unproxied
from impact_ops.errors import InputError

WORKERS = ("worker-1", "worker-2")
_SCRIPTS = Path(__file__).parent
_DATABASE_SECONDS = 120  # A longer wait suits a slow machine, and reports a failed start later.


@dataclass(frozen=True)
class Cluster:
    """Each service has a folder of its own under `folder`, with its own copy of the project, as on separate hosts."""

    folder: Path
    project: Path
    environment: dict[str, str]

    @property
    def database_url(self) -> str:
        """What the services know as IMPACT_DATABASE_URL."""
        return self.output("client", "printenv", "IMPACT_DATABASE_URL").strip()

    def output(self, service: str, *arguments: str) -> str:
        """Returns the output of service.sh, run as `docker compose exec` would in that service's container."""
        done = subprocess.run(
            _script("service.sh", *arguments), env=self._service_environment(service), capture_output=True, text=True
        )
        if done.returncode:
            raise LocalAirflowError(f"`service.sh {' '.join(arguments)}` failed: {(done.stdout + done.stderr)[-3000:]}")
        return done.stdout

    @contextmanager
    def airflow(self) -> Iterator[Stack]:
        """Starts Airflow's services, and waits until they work."""
        self.output("client", "migrate")
        commands = {name: [name] for name in ("api-server", "dag-processor", "scheduler")}
        commands |= {name: ["worker", "--skip-serve-logs"] for name in WORKERS}  # that server has no loopback mode
        with supervised() as start:
            # Celery imports from the working folder first, so that must not be one that holds another impact_ops.
            services = {
                name: start(
                    _script("service.sh", *command),
                    self._service_environment(name),
                    self.folder / f"{name}.log",
                    cwd=self.folder / name,
                )
                for name, command in commands.items()
            }
            stack = Stack(int(self.environment["API_PORT"]), self.environment["ADMIN_PASSWORD"], services, self.folder)
            stack.wait_until_ready()
            yield stack

    def _service_environment(self, service: str) -> dict[str, str]:
        """Returns a service's environment variables, and makes its folder on first use."""
        home = self.folder / service
        if not home.exists():
            shutil.copytree(self.project, home / "project")
            (home / "tmp").mkdir()
        own = {"AIRFLOW_HOME": home, "HOME": home, "TMPDIR": home / "tmp", "PROJECT_FOLDER": home / "project"}
        return {**self.environment, **{name: str(path) for name, path in own.items()}, "WORKER_NAME": service}


@contextmanager
def running_cluster(folder: Path, project: Path, **variables: str) -> Iterator[Cluster]:
    """Starts PostgreSQL and Redis. The databases end with the block; the logs stay in `folder`, which must be new."""
    folder.mkdir(mode=0o700)
    environment = _environment(folder, project) | variables
    with _postgresql(environment, folder / "postgres.log"), supervised() as start:
        start(_script("redis.sh"), environment, folder / "redis.log", cwd=folder)
        yield Cluster(folder, project, environment)


def missing_program() -> str | None:
    """Returns a message that says what has to be installed first, or None."""
    for program, package in (("initdb", "postgresql"), ("redis-server", "redis-server")):
        if not shutil.which(program, path=_search_path()):
            return f"{program} was not found. Install it; on Debian or Ubuntu: apt-get install {package}"
    return None


def _script(name: str, *arguments: str) -> list[str]:
    return ["bash", str(_SCRIPTS / name), *arguments]


def _search_path() -> str:
    debian_folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    return os.pathsep.join([str(Path(sys.executable).parent), *map(str, debian_folders), os.environ["PATH"]])


def _environment(folder: Path, project: Path) -> dict[str, str]:
    if problem := missing_program():
        raise InputError(problem)
    configured = subprocess.run(_script("configure.sh", str(project)), cwd=folder, capture_output=True, text=True)
    if configured.returncode:
        raise InputError(configured.stderr.strip())
    # Whatever could point a service or psql at a server other than this stack's is left out.
    inherited = {
        name: value
        for name, value in without_foreign_settings().items()
        if not name.startswith(("PG", "CELERY_", "IMPACT_DATABASE_", "IMPACT_OPS_CONFIG"))
    }
    environment = unproxied(inherited) | {"PATH": _search_path(), "LISTEN_ADDRESS": HOST}
    environment |= dict(line.split("=", 1) for line in (folder / ".env").read_text().splitlines())
    for server, port in zip(("POSTGRES", "REDIS", "API"), free_ports(3), strict=True):
        environment |= {f"{server}_HOST": HOST, f"{server}_PORT": str(port)}
    return environment


@contextmanager
def _postgresql(environment: Mapping[str, str], log: Path) -> Iterator[None]:
    password = environment["POSTGRES_PASSWORD"]
    environment = {**environment, "PGHOST": HOST, "PGPORT": environment["POSTGRES_PORT"], "PGPASSWORD": password}
    with tempfile.TemporaryDirectory(prefix="impact-ops-postgres-") as folder, supervised() as start:
        (Path(folder) / "password").write_text(password)
        (Path(folder) / "password").chmod(0o644)  # the folder is private
        options: dict[str, Any] = {"cwd": folder}
        if os.geteuid() == 0:  # it refuses to run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"

        def succeeds(*command: str, **options: Any) -> bool:
            return start(command, environment, log, **options).wait() == 0

        settings = "--username=postgres --pwfile=password --auth=scram-sha-256 --encoding=UTF8 --no-locale --no-sync"
        if not succeeds("initdb", "data", *settings.split(), **options):
            raise LocalAirflowError(f"PostgreSQL could not be set up: see {log}.")
        server = start(["postgres", "-D", "data", "-h", HOST, "-k", ""], environment, log, **options)
        try:
            deadline = time.monotonic() + _DATABASE_SECONDS
            while not succeeds("pg_isready", "-qU", "postgres") and server.poll() is None:
                if time.monotonic() > deadline:
                    break
                time.sleep(0.1)
            if not succeeds(*_script("databases.sh")):
                raise LocalAirflowError(f"PostgreSQL did not start: see {log}.")
            yield
        finally:
            server.send_signal(signal.SIGQUIT)  # on SIGTERM it would wait for every client to leave
            server.wait()
