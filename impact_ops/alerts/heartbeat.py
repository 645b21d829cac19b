"""Tells an outside monitor that a run went well, so that it can raise the alarm when the calls stop."""

from urllib.parse import urlsplit

from impact_ops.alerts.services import captured_logs
from impact_ops.config.secrets import expand
from impact_ops.errors import InputError

_SECONDS = 10  # A longer timeout suits a slow monitor, and lets a dead one hold up the run for longer.
_TRIES = 3  # More tries raise fewer false alarms, at the same cost.


def heartbeat_url(given: str) -> str:
    url = expand(given, "heartbeat").strip()
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname:
            return url
    except ValueError:
        pass
    raise InputError("heartbeat: this is no web address. Write it as https://host/path.")


def send_heartbeat(given: str) -> str | None:
    """Calls the URL with GET, and returns what went wrong or None. The text never quotes the URL, which is a secret."""
    import requests

    try:
        url = heartbeat_url(given)
    except InputError as error:
        return str(error)
    for _ in range(_TRIES):
        try:
            with captured_logs(), requests.get(url, timeout=_SECONDS, stream=True) as response:
                if response.ok:
                    return None
                problem = f"status {response.status_code}"
        except (requests.RequestException, ValueError) as error:
            problem = type(error).__name__
    return f"heartbeat: the call failed with {problem}."
