"""Fills in ${VAR} at the moment of use, and keeps secrets out of messages."""

import os
import re
from collections.abc import Iterable
from urllib.parse import quote, unquote

from impact_ops.errors import InputError

VARIABLE = re.compile(r"\$\{(\w+)\}")
_USER = r"://(?:[^/:@\s]*:|[^/:\s]*:(?!\d+[/?]))"  # a user's name may hold an @, unless a port follows
_PASSWORD = re.compile(_USER + r"(\S+)@")
_PASSWORD_BEFORE_HOST = re.compile(rf"({_USER})[^/?\s]+@")
_SECRET_PARAMETER = re.compile(r"(?i)(?:password|passwd|pwd|token|secret|key)=([^&;\s]+)")
_PASSWORD_VARIABLE = re.compile(f"({_USER}){VARIABLE.pattern}(?=@)")
_TOKEN = re.compile(r"[\w-]{16,}")


def expand(text: str, place: str) -> str:
    """Returns `text` with each ${VAR} replaced by its value in the environment. `place` names it in an error."""
    for name in VARIABLE.findall(text):
        if not os.environ.get(name):
            raise InputError(f"{place}: the environment variable {name} is not set. Set it wherever impact-ops runs.")
    return _filled(text)


def redact(message: str, urls: Iterable[str]) -> str:
    """Returns `message` without the passwords and tokens of `urls`, or the password of any URL that it quotes."""
    secrets = set(_PASSWORD.findall(message))
    urls = [_filled(url) for url in urls]
    for url in urls:
        if not url.startswith(("sqlite", "duckdb")):
            secrets.update([url], _PASSWORD.findall(url), _SECRET_PARAMETER.findall(url), _TOKEN.findall(url))
    for password in [found for url in urls for found in _PASSWORD.findall(url) if "@" in found]:
        secrets.update(password.split("@"))
    for secret in sorted(secrets | set(map(unquote, secrets)), key=len, reverse=True):
        if secret:
            message = re.sub(rf"(?<![A-Za-z]){re.escape(secret)}(?![A-Za-z])", "***", message)
    return message


def without_password(url: str) -> str:
    """Returns the URL without secrets. The user and query stay, as two mail destinations may differ only there."""
    return _SECRET_PARAMETER.sub("", _PASSWORD_BEFORE_HOST.sub(r"\1@", url))


def _filled(text: str) -> str:
    # An @ or a / in a password would make the rest of it a host's name, which errors quote.
    text = _PASSWORD_VARIABLE.sub(lambda match: match[1] + quote(os.environ.get(match[2], ""), safe=""), text)
    return VARIABLE.sub(lambda match: os.environ.get(match[1], ""), text)
