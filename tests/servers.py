"""Database servers of the tests' own, on loopback, with their files in a temporary folder."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from pathlib import Path

import pytest
import sqlalchemy as sa

PASSWORD = "c0rrectH0rse"


def absent(reason):
    """Skips the test; but where CI is set, a skip would hide a broken install."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def _program(name, package):
    folders = [os.environ["PATH"], *sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin"))), "/usr/sbin"]
    return shutil.which(name, path=os.pathsep.join(folders)) or absent(f"{name} is absent: install {package}.")


class Server:
    """As a context manager it is started, and at the end stopped and removed."""

    admin: sa.URL

    def __enter__(self):
        self._user = {"user": "nobody"} if os.geteuid() == 0 else {}  # neither server runs as root
        self._temporary = tempfile.TemporaryDirectory(prefix="impact-ops-test-")
        self.folder = Path(self._temporary.name)
        if self._user:
            shutil.chown(self.folder, **self._user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.install()
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()
        self._temporary.cleanup()

    def start(self):
        log = self.folder / "log"
        with log.open("ab") as output:
            self._process = subprocess.Popen(self.command, stdout=output, stderr=output, cwd=self.folder, **self._user)
        for _ in range(1200):
            try:
                return self.execute("SELECT 1")
            except sa.exc.OperationalError:
                assert self._process.poll() is None, log.read_text()
                time.sleep(0.1)
        self.crash()
        pytest.fail(f"The server did not start: {log.read_text()}")

    def crash(self):
        self._process.send_signal(self.crash_signal)
        self._process.wait()

    def execute(self, *statements, database=None):
        url = self.admin.set(database=database or self.admin.database)
        with sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT").connect() as connection:
            for statement in statements:
                connection.execute(sa.text(statement))

    def new_database(self):
        name = f"t{uuid.uuid4().hex[:12]}"
        self.execute(f"CREATE DATABASE {name}")
        return self.admin.set(database=name)

    def _run(self, *command):
        done = subprocess.run(command, capture_output=True, text=True, cwd=self.folder, **self._user)
        assert done.returncode == 0, done.stdout + done.stderr


class PostgreSQL(Server):
    crash_signal = signal.SIGQUIT  # no checkpoint, so the next start has to recover

    def __init__(self):
        self._initdb = Path(_program("initdb", "postgresql")).resolve()

    def install(self):
        (self.folder / "password").write_text(PASSWORD)
        (self.folder / "password").chmod(0o644)
        options = "--username=owner --pwfile=password --auth=md5 --encoding=UTF8 --no-locale --no-sync"
        self._run(self._initdb, "data", *options.split())
        # The zone is far from UTC, so that code which confuses the two fails.
        settings = (
            "listen_addresses=127.0.0.1 unix_socket_directories= timezone=Asia/Tokyo "
            "fsync=off shared_buffers=32MB autovacuum=off jit=off"
        )
        self.command = [self._initdb.with_name("postgres"), "-Ddata", f"-p{self.port}"]
        self.command += [f"--{setting}" for setting in settings.split()]
        self.admin = sa.URL.create("postgresql+psycopg", "owner", PASSWORD, "127.0.0.1", self.port, "postgres")

    def empty(self, url):
        self.execute(f"ALTER DATABASE {url.database} RESET ALL")
        drop = """DO $$ DECLARE name text; BEGIN
            FOR name IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)'
            LOOP EXECUTE 'DROP SCHEMA ' || quote_ident(name) || ' CASCADE'; END LOOP;
        END $$"""
        self.execute(drop, "CREATE SCHEMA public", database=url.database)

    def reader(self, url):
        """The same database for a user who may only read the tables made from now on."""
        name = f"reads_{url.database}"
        rights = f"ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO {name}"
        self.execute(f"CREATE USER {name} PASSWORD '{PASSWORD}'", rights, database=url.database)
        return url.set(username=name)


class MariaDB(Server):
    crash_signal = signal.SIGKILL

    def __init__(self):
        self._server = _program("mariadbd", "mariadb-server-core")
        self._installer = _program("mariadb-install-db", "mariadb-server-core and mariadb-client-core")

    def install(self):
        shared = ["--no-defaults", f"--datadir={self.folder}/data", "--innodb-log-file-size=8M"]
        # A server that starts deletes the temporary tables in its tmpdir, also those of another server.
        shared.append(f"--tmpdir={self.folder}")
        self._run(self._installer, *shared, "--auth-root-authentication-method=normal", "--skip-test-db")
        network = ["--bind-address=127.0.0.1", f"--port={self.port}", f"--socket={self.folder}/socket"]
        self.command = [self._server, *shared, *network, "--skip-name-resolve", "--character-set-server=utf8mb4"]
        self.admin = sa.URL.create("mysql+pymysql", "root", None, "127.0.0.1", self.port, "mysql")

    def reader(self, url):
        name = f"reads_{url.database}"
        self.execute(f"GRANT SELECT ON {url.database}.* TO {name}@'127.0.0.1' IDENTIFIED BY '{PASSWORD}'")
        return url.set(username=name, password=PASSWORD)


def text(url):
    return url.render_as_string(hide_password=False)


on_both_stores = pytest.mark.parametrize("site", ["sqlite", "postgresql"], indirect=True)
on_postgresql = pytest.mark.parametrize("site", ["postgresql"], indirect=True)
