"""Reads YAML without its surprises: NO, 010 and 1.10 stay as written, and a key may not appear twice."""

import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any, ClassVar

import yaml

from impact_ops.config.decoding import WESTERN, decode
from impact_ops.errors import InputError

# These three limits trade the largest possible project against the memory that a bad file can take.
MAX_BYTES = 20_000_000
MAX_DEPTH = 30
MAX_VALUES = 5_000_000
_TAG = "tag:yaml.org,2002:"
# Text that was pasted from a web page or a chat has no-break spaces. Only between quotes can they be meant.
_QUOTED_OR_NO_BREAK = re.compile(r"""('[^'\n]*'|"[^"\n]*")|[\xa0\u2007\u202f]""")
_OVERLOOKED = {
    "\t": "a tab: use plain spaces",
    "```": "a Markdown fence: delete it",
}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        first: [rule for rule in rules if rule[0].removeprefix(_TAG) not in ("bool", "int", "float", "timestamp")]
        for first, rules in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def construct_document(self, node: yaml.Node) -> Any:
        _count_values(node, 0, {})
        return super().construct_document(node)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"the key {key.value!r} is repeated", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(_TAG + "bool", re.compile(r"^(?:true|false|True|False)$"), list("tfTF"))
_Loader.add_implicit_resolver(_TAG + "int", re.compile(r"^-?(?:0|[1-9][0-9]*)$"), list("-0123456789"))
# Only a float that reads back as it was written; settings that are numbers take the others as text.
_Loader.add_implicit_resolver(_TAG + "float", re.compile(r"^-?(?:0|[1-9][0-9]*)\.[0-9]*[1-9]$"), list("-0123456789"))


def _count_values(node: yaml.Node, depth: int, sizes: dict[int, int]) -> int:
    """Returns the number of values with every alias expanded. A few lines of aliases can stand for billions."""
    if depth > MAX_DEPTH:
        raise RecursionError
    if isinstance(node, yaml.ScalarNode):
        return 1
    if id(node) not in sizes:
        children = (
            [child for pair in node.value for child in pair] if isinstance(node, yaml.MappingNode) else node.value
        )
        sizes[id(node)] = 1 + sum(_count_values(child, depth + 1, sizes) for child in children)
    if sizes[id(node)] > MAX_VALUES:
        problem = f"with its aliases this holds over {MAX_VALUES:,} values"
        raise yaml.MarkedYAMLError(problem=problem, problem_mark=node.start_mark)
    return sizes[id(node)]


def _remedy(text: str) -> str:
    """Returns advice for a YAML error, naming a likely cause that is hard to see, such as a tab."""
    for mark, name in _OVERLOOKED.items():
        before, found, _ = text.partition(mark)
        if found:
            return f"Line {len((before + '.').splitlines())} holds {name}."
    return "Mend the YAML there."


def _text(content: bytes) -> tuple[str, bool]:
    """Returns the text, and whether its encoding can be trusted.

    A scheduled run has nobody to confirm a guess, so a guessed code page other than cp1252 is good for comments only.
    """
    try:
        decoded = decode(content, "", "")
    except InputError:
        return content.decode("ascii", "replace"), False
    return decoded.text, decoded.code_page in (None, WESTERN)


def parse_document(content: bytes, name: str) -> Any:
    """Returns the parsed YAML. An error gives the line's number but not its text, which may hold a password."""
    text, is_sure = _text(content)
    text = _QUOTED_OR_NO_BREAK.sub(lambda match: match[1] or " ", text)
    try:
        document = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{name}{line}: {error.problem}. {_remedy(text)}") from None
    except RecursionError:
        raise InputError(f"{name} is nested more than {MAX_DEPTH} levels deep. Check its brackets.") from None
    except ValueError:
        raise InputError(f"{name} holds a number or a !!tag that cannot be read. Put it in quotes.") from None
    except yaml.YAMLError:
        raise InputError(f"{name} holds control characters. Save it as plain UTF-8 text.") from None
    if not is_sure and not str(document).isascii():
        raise InputError(f"{name} is not UTF-8 text. Save the file as UTF-8.")
    return document


def read_document(path: Path) -> dict[str, Any]:
    """Returns the file's top-level mapping."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no project file at {path}. Run `impact-ops init`, or pass --config.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Name a readable project file.") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path.name} is larger than {MAX_BYTES // 10**6} MB. Move campaigns to a campaigns_table.")
    document = parse_document(content, path.name)
    if not isinstance(document, dict):
        raise InputError(f"{path.name} must hold keys such as warehouse, sources and campaigns. See `impact-ops init`.")
    return document
