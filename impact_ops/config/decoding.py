"""Turns a file's bytes into text, whichever way an editor or a spreadsheet saved them."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass

from impact_ops.errors import InputError

WESTERN = "cp1252"
_BYTE_ORDER_MARKS = {  # UTF-32 first: its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [*(f"cp{number}" for number in (*range(1250, 1258), 874, 932, 949, 950)), "gb18030", "mac_roman"]
_SIGN = r"[¡-§©¬¯±³¶¸¹¼-¿×÷‚ƒ†‡ˆ‰‹›˜]"
# What other alphabets look like when they are read as Western: runs of accents, signs within words, rare letters.
_NOT_WESTERN = re.compile(rf"[À-ÿ]{{3}}|{_SIGN}[^\W\d]|[^\W\d]{_SIGN}|[ÐðÞþÝýŸ]|[ìòù][a-z]")
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_SAMPLE_WORDS = 2000  # More words tell the code page more surely, and take longer.


@dataclass(frozen=True)
class Decoded:
    text: str
    code_page: str | None = None  # set if the bytes did not say, and it had to be told from the words
    example: str = ""  # a word that would be wrong if the code page were


def decode(content: bytes, name: str, remedy: str, encoding: str | None = None) -> Decoded:
    """Returns the text, and its code page if that was guessed.

    `remedy` ends the error message for bytes that could be read in several ways, or in none.
    """
    marked = next((found for mark, found in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content)
    try:
        return Decoded(content.decode(known or "utf-8").removeprefix("\N{BYTE ORDER MARK}"))
    except UnicodeDecodeError as error:
        line = len((content[: error.start].decode(known or "utf-8", "replace") + ".").splitlines())
    except (LookupError, UnicodeError):
        raise InputError(f"{encoding!r} is not an encoding of text. Name one such as utf-8 or cp1252.") from None
    if known:
        raise InputError(f"{name}, line {line}: this is not {known} text. {remedy}")
    words = _non_ascii_words(content)
    if sum(map(_is_utf8, words)) * 2 >= len(words) or any(_is_utf8(word) and len(word) > 5 for word in words):
        raise InputError(f"{name}, line {line}: a letter is not in UTF-8, though others in the file are. Retype it.")
    sample = b" ".join(words)
    pages, is_clear = ([WESTERN], True) if _is_western(sample) else _likely_pages(sample)
    if is_clear:
        with suppress(UnicodeDecodeError):
            return Decoded(content.decode(pages[0]), pages[0], words[0].decode(pages[0], "replace"))
    readings = " or ".join(f"{words[0].decode(page, 'replace')!r} ({page})" for page in pages[:3])
    choice = f", and could say {readings}" if readings else ""
    raise InputError(f"{name}, line {line}: this is not UTF-8 text{choice}. {remedy}")


def _unmarked_utf16(content: bytes) -> str | None:
    """Returns the UTF-16 variant of text with no byte order mark, told by the zero in every second byte, or None."""
    even, odd = (content[start:4000:2] for start in (0, 1))
    if odd.count(0) * 2 > len(odd) > even.count(0) * 10:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) * 2 > len(even) > odd.count(0) * 10 else None


def _non_ascii_words(content: bytes) -> list[bytes]:
    """Returns a sample of the non-ASCII words. Only they tell code pages apart, and digits would drown them out."""
    lines = (line for line in content.splitlines() if not line.isascii())
    words: dict[bytes, None] = {}
    for line in lines:
        words.update(dict.fromkeys(_WORD.findall(line)))
        if len(words) > _SAMPLE_WORDS:
            break
    return list(words)


def _is_utf8(word: bytes) -> bool:
    return "\N{REPLACEMENT CHARACTER}" not in word.decode(errors="replace")


def _is_western(sample: bytes) -> bool:
    text = sample.decode(WESTERN, "replace")
    return "\N{REPLACEMENT CHARACTER}" not in text and not _NOT_WESTERN.search(text)


def _likely_pages(sample: bytes) -> tuple[list[str], bool]:
    """Returns the possible code pages, the likeliest first, and whether that one clearly beats the others."""
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False, enable_fallback=False))
    if not matches:
        return [], False
    best, *others = matches
    is_clear = all(other.chaos > best.chaos + 0.05 or other.coherence < best.coherence - 0.1 for other in others)
    return [match.encoding for match in matches], is_clear and best.encoding != WESTERN
