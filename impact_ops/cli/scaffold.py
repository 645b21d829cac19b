"""The text of a new impact.yml."""

import json
import re
from importlib.resources import files
from typing import TYPE_CHECKING

from impact_ops.cli.terminal import printable

if TYPE_CHECKING:
    from impact_ops.warehouse.sources.proposal import Proposal

PASSWORD_VARIABLE = "WAREHOUSE_PASSWORD"
_PASSWORD = re.compile(
    r"(?i)(://(?:[^/:@\s]*:|[^/:\s]*:(?!\d+[/?])))(?!\$\{\w+\}@)\S+(?=@)|(\b(?:password|pwd)=)(?!\$\{)[^&;\s]+"
)
_WAREHOUSE = re.compile(r"(?m)^warehouse: .*$")
_PLAIN = re.compile(r"(?!(?i:true|false|null)$)[^\W\d][\w.]*")


def template() -> str:
    return (files("impact_ops.cli") / "templates" / "impact.yml").read_text("utf-8")


def is_untouched(text: str) -> bool:
    """Returns whether the text is the template, apart from its warehouse."""
    return _WAREHOUSE.sub("", text) == _WAREHOUSE.sub("", template())


def with_password_variable(url: str) -> str:
    """Returns the URL with ${WAREHOUSE_PASSWORD} in place of its password."""
    return _PASSWORD.sub(rf"\1\2${{{PASSWORD_VARIABLE}}}", url)


def with_warehouse(text: str, url: str) -> str:
    return _WAREHOUSE.sub(lambda _: f"warehouse: {_scalar(with_password_variable(url))}", text)


def source_block(proposal: "Proposal") -> str:
    lines = [f"  {_source_name(proposal)}:"]
    for key, value in proposal.keys.items():
        remark = f"  # {' '.join(printable(proposal.remarks[key]).split())}" if key in proposal.remarks else ""
        lines.append(f"    {key}: {_scalar(value)}{remark}")
    return "\n".join(lines) + "\n"


def with_source(text: str, proposal: "Proposal") -> str:
    """Returns the template with the proposed source, and one of its series in the commented-out campaign."""
    head, rest = text.split("\nsources:\n")
    rest = rest[rest.index("    # missing:") :].replace("source: sales", f"source: {_source_name(proposal)}")
    treated = ", ".join(map(_scalar, proposal.examples[:1]))
    rest = rest.replace("[boston, denver]  ", f"[{treated}]".ljust(18))
    return f"{head}\nsources:\n{source_block(proposal)}{rest}"


def _source_name(proposal: "Proposal") -> str:
    return _scalar(proposal.keys["table"].rpartition(".")[2])


def _scalar(text: str) -> str:
    """Returns the text as a YAML scalar. Where it needs quotes it is a JSON string, which is valid YAML."""
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=not text.isprintable())
