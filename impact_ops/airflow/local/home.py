"""The project's own Airflow, in .impact-ops/ beside the project file. It shares nothing with any other Airflow."""

import base64
import fcntl
import os
import secrets
import sys
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from impact_ops.airflow import hooks
from impact_ops.airflow.local.processes import Start, supervised
from impact_ops.errors import InputError

if TYPE_CHECKING:
    from sqlalchemy import URL, Engine

PYTHON = (sys.executable, "-P")  # -P: a file in the project's folder cannot shadow a module
AIRFLOW = (*PYTHON, "-m", "airflow")

# AIRFLOW_CONN_* and AIRFLOW_VAR_* pass: they hold connections, and point at no installation.
_FOREIGN_SETTINGS = ("AIRFLOW__", "_AIRFLOW", "AIRFLOW_HOME", "AIRFLOW_CONFIG", "AIRFLOW_API_APPS")


class LocalAirflowError(ChildProcessError):
    """A process of the local Airflow failed. The message names its log."""


def shipped_dags() -> Path:
    """Returns the folder dags/, which a wheel holds inside the package and a checkout beside it."""
    package = Path(__file__).parents[2]
    return package / "dags" if (package / "dags").is_dir() else package.parent / "dags"


def without_foreign_settings() -> dict[str, str]:
    """Returns this process's environment, without the variables that point at the user's own Airflow."""
    return {name: value for name, value in os.environ.items() if not name.startswith(_FOREIGN_SETTINGS)}


def write_private(path: Path, text: str) -> None:
    """Writes a file that only its owner can read."""
    path.touch(mode=0o600)
    path.write_text(text)


@dataclass(frozen=True)
class Home:
    """The settings, metadata database and logs of the Airflow that serves one project file."""

    config: Path

    @property
    def folder(self) -> Path:
        return self.config.absolute().parent / ".impact-ops"

    @property
    def database(self) -> Path:
        return self.folder / "airflow.db"

    @property
    def logs(self) -> Path:
        return self.folder / "logs"

    def environment(self, database: Path | None = None, **settings: object) -> dict[str, str]:
        """Returns this process's environment, pointed at this home. `settings` are Airflow's, as section__key=value."""
        from sqlalchemy import URL

        settings = {
            "core__dags_folder": shipped_dags(),
            "core__load_examples": False,
            "core__dags_are_paused_at_creation": False,
            "core__hostname_callable": "socket.gethostname",  # the default asks DNS, which can hang for a minute
            "database__sql_alchemy_conn": URL.create("sqlite", database=str(database or self.database)),
            "logging__colored_console_log": False,
            **settings,
        }
        return {
            **without_foreign_settings(),
            **{f"AIRFLOW__{name.upper()}": str(value) for name, value in settings.items()},
            "AIRFLOW_HOME": str(self.folder),
            "IMPACT_OPS_CONFIG": str(self.config.absolute()),
        }

    def prepare(self) -> None:
        """Makes the folder, its keys and its database, unless they are there and of this Airflow's version."""
        try:
            self.folder.mkdir(mode=0o700, exist_ok=True)
            self.logs.mkdir(exist_ok=True)
            version_file = (self.folder / "migrated").open("a+")
        except OSError as error:
            raise InputError(
                f"Cannot write to {self.folder}: {error.strerror}. "
                "Make the project's folder writable, or use `impact-ops run --direct`, which needs no Airflow."
            ) from None
        with version_file:
            fcntl.flock(version_file, fcntl.LOCK_EX)
            self._write_settings()
            version_file.seek(0)
            wanted = version("apache-airflow-core")
            if version_file.read() != wanted or not self.database.exists():
                version_file.truncate(0)
                self._migrate()
                version_file.write(wanted)

    def compile_kernels_in_background(self, start: Start) -> None:
        """Compiles the sampler on another core while Airflow starts. A fit that comes too early waits for it."""
        code = "from impact_ops.models.warmup import compile_kernels; compile_kernels()"
        start([*PYTHON, "-c", code], os.environ, Path(os.devnull))

    def connect(self, conn_id: str) -> "Engine | URL":
        """Returns a connection's engine or URL from outside any task, looked up as this home's tasks would."""
        if "airflow" not in sys.modules:
            self.prepare()
            environment = self.environment(logging__logging_level="CRITICAL")
            os.environ.clear()
            # Only a server may read the connections that were entered in the UI.
            os.environ.update(environment, _AIRFLOW_PROCESS_CONTEXT="server")
        return hooks.connect(conn_id)

    def _write_settings(self) -> None:
        path = self.folder / "airflow.cfg"
        if not path.exists():
            (self.folder / ".gitignore").write_text("*\n")
            write_private(
                path,
                f"[core]\nfernet_key = {base64.urlsafe_b64encode(secrets.token_bytes(32)).decode()}\n\n"
                f"[api]\nsecret_key = {secrets.token_hex(32)}\n\n"
                f"[api_auth]\njwt_secret = {secrets.token_hex(64)}\n",
            )

    def _migrate(self) -> None:
        log = self.logs / "migrate.log"
        with supervised() as start:
            migration = start([*AIRFLOW, "db", "migrate"], self.environment(), log)
            if migration.wait():
                raise LocalAirflowError(
                    f"Airflow could not set up its database: see {log}. To start afresh, delete {self.folder}, "
                    "which holds no results."
                )
