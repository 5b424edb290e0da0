"""Bytes to text."""

import codecs
import re
from typing import NamedTuple

from readers.grid import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
_SETTING = 'If names look wrong, save the file as UTF-8, or set encoding = "cp1250" (or its own) under [reading].'


class Decoded(NamedTuple):
    text: str
    encoding: str
    doubt: str | None = None  # why letters outside ASCII may be wrong


def marked_encoding(content: bytes) -> str | None:
    """From a byte-order mark, or from the zero bytes that UTF-16 puts beside each ASCII letter."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None


def decode(content: bytes, setting: str | None) -> Decoded:
    marked = marked_encoding(content)
    for encoding in filter(None, [marked] if marked else ["utf-8", setting]):
        try:
            return Decoded(content.decode(encoding), encoding)
        except UnicodeError:
            continue
    if marked and marked != "utf-8-sig":
        raise Unreadable(f"The file starts as {marked.upper()} but is damaged or cut short. Export it again.")
    mended = content.decode("utf-8-sig", "replace")
    if marked or len(re.findall("[^\0-\x7f\ufffd]", mended)) >= mended.count("\ufffd"):
        line = mended.count("\n", 0, mended.index("\ufffd")) + 1
        return Decoded(mended, "utf-8", f"Line {line} has a byte that is not UTF-8, shown as \ufffd. {_SETTING}")
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):  # accents come singly; other scripts in runs
        return Decoded(content.decode("cp1252"), "cp1252")
    from charset_normalizer import from_bytes

    guess = from_bytes(content[: 2**20], cp_isolation=_CODE_PAGES).best()
    encoding = guess.encoding if guess else "cp1252"
    doubt = f"The file does not say what its encoding is, and was read as {encoding}. {_SETTING}"
    return Decoded(content.decode(encoding, "replace"), encoding, doubt)
