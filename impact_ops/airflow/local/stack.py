"""A scheduler, a DAG processor and the UI for one project, on loopback only.

`airflow standalone` will not do: it listens on every interface and leaves children behind.
"""

import fcntl
import json
import os
import secrets
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

from impact_ops.airflow.local.home import AIRFLOW, Home, LocalAirflowError, write_private
from impact_ops.airflow.local.processes import supervised
from impact_ops.errors import InputError

USER = "admin"
HOST = "127.0.0.1"
_START_SECONDS = 300  # A longer wait suits a slow machine, and reports a failed start later.
_RUN_SECONDS = 20 * 3600  # The same as the DAG's own timeout.


@dataclass(frozen=True)
class Stack:
    """A running local Airflow. Each service logs to a file of its name in `logs`."""

    port: int
    password: str
    services: dict[str, subprocess.Popen[bytes]]
    logs: Path

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.port}"

    def api(self, path: str, body: dict[str, Any] | None = None) -> Any:
        """Returns the JSON from a GET to Airflow's REST API, or from a POST if there is a `body`."""
        return self._request(f"/api/v2/{path}", body, Authorization=f"Bearer {self._token}")

    def run(self, dag_id: str, seconds: float = _RUN_SECONDS, **params: Any) -> dict[str, Any]:
        """Triggers a DAG as the UI does, and returns the run once it has ended."""
        runs = f"dags/{dag_id}/dagRuns"
        path = f"{runs}/{quote(self.api(runs, {'logical_date': None, 'conf': params})['dag_run_id'])}"
        self.wait_until(lambda: self.api(path)["end_date"], f"{dag_id} had not ended", seconds)
        return self.api(path)

    def watch(self) -> None:
        """Blocks until it is interrupted, or raises when a service stops."""
        self.wait_until(lambda: False, "", float("inf"))

    def wait_until_ready(self) -> None:
        self.wait_until(self._is_ready, "Airflow was not ready", _START_SECONDS)

    def wait_until(self, condition: Callable[[], object], timeout_message: str, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not condition():
            for name, service in self.services.items():
                if service.poll() is not None:
                    raise LocalAirflowError(f"Airflow's {name} stopped: see {self.logs / name}.log.")
            if time.monotonic() > deadline:
                raise LocalAirflowError(f"{timeout_message} after {seconds:.0f} s: see {self.logs}.")
            time.sleep(1)

    def _is_ready(self) -> bool:
        try:
            self._request("/execution/health")  # the tasks' API takes seconds to set itself up, at its first request
            health = self._request("/api/v2/monitor/health")
            if any(health[part]["status"] != "healthy" for part in ("scheduler", "dag_processor")):
                return False
            return {"impact_monitoring", "impact_history"} <= {dag["dag_id"] for dag in self.api("dags")["dags"]}
        except (OSError, HTTPException, ValueError):
            return False

    @cached_property
    def _token(self) -> str:
        return self._request("/auth/token", {"username": USER, "password": self.password})["access_token"]

    def _request(self, path: str, body: dict[str, Any] | None = None, **headers: str) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = Request(self.url + path, data, {"Content-Type": "application/json", **headers})
        with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
            return json.load(response)


@contextmanager
def running_stack(home: Home, port: int | None = None) -> Iterator[Stack]:
    """Starts the services and waits until they work. None of their processes outlives the block."""
    home.prepare()
    with _stack_lock(home), supervised() as start:
        port = _require_free(port) if port else free_ports(1)[0]
        if not password_file(home).exists():
            write_private(password_file(home), json.dumps({USER: secrets.token_urlsafe(12)}))
        environment = _environment(home, port)
        services = {
            command[0]: start([*AIRFLOW, *command], environment, home.logs / f"{command[0]}.log")
            for command in (["api-server"], ["dag-processor"], ["scheduler", "--skip-serve-logs"])
        }
        home.compile_kernels_in_background(start)
        stack = Stack(port, json.loads(password_file(home).read_text())[USER], services, home.logs)
        stack.wait_until_ready()
        yield stack


def password_file(home: Home) -> Path:
    return home.folder / "passwords.json"


def _environment(home: Home, port: int) -> dict[str, str]:
    environment = home.environment(
        api__host=HOST,
        api__port=port,
        api__base_url=f"http://{HOST}:{port}",
        core__execution_api_server_url=f"http://{HOST}:{port}/execution/",
        core__default_task_retry_delay=60,
        core__parallelism=min(max(os.cpu_count() or 2, 2), 8),
        core__simple_auth_manager_users=f"{USER}:admin",
        core__simple_auth_manager_passwords_file=password_file(home),
        # A task may start before the API server listens, and its first answer is slow on a small machine.
        workers__execution_api_timeout=120,
        workers__execution_api_retries=_START_SECONDS // 2,
        workers__execution_api_retry_wait_max=2,
        workers__min_heartbeat_interval=1,  # a finished task can hold its slot until the next beat
    )
    return unproxied(environment)


def unproxied(environment: dict[str, str]) -> dict[str, str]:
    """Returns the environment with loopback added to no_proxy, since the services call one another there."""
    others = environment.get("no_proxy") or environment.get("NO_PROXY")
    return environment | dict.fromkeys(("no_proxy", "NO_PROXY"), f"{others},{HOST}" if others else HOST)


@contextmanager
def _stack_lock(home: Home) -> Iterator[None]:
    with (home.folder / "up.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"`impact-ops up` is already running in {home.folder.parent}. Use that one, or stop it with Ctrl-C."
            ) from None
        yield


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        return [held.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


def _require_free(port: int) -> int:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        raise InputError(
            f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Choose another, or leave out --port for "
            "a free one."
        ) from None
    return port
