"""A PDF's own text and its pages as pictures, by PDFium."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import MAX_PAGES, Refused, Word, rounded, upright

if TYPE_CHECKING:
    from PIL.Image import Image

_DAMAGED = "The PDF is damaged or cut short. Download or scan it again."
_LOCKED = "The PDF needs a password. Open it, print it to a new PDF, and upload that."
_FEW_WORDS = 40  # a scanner's stamp or a browser's header, over a picture of the page
_PLAIN = re.compile(r"[\w$€£(#*.,:/%-]*[A-Za-z0-9][\x21-\x7e°²³¢\xc0-\xff\u2013\u2019]*")


class Pdf:
    def __init__(self, content: bytes) -> None:
        try:
            self._pdf = pdfium.PdfDocument(content)
            self._pdf.init_forms()
        except pdfium.PdfiumError as error:
            locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise Refused(_LOCKED if locked else _DAMAGED) from None
        self.count = len(self._pdf)
        if self.count > MAX_PAGES:
            raise Refused(f"It has {self.count:,} pages, and the limit is {MAX_PAGES}. Print it in parts.")

    def _page(self, index: int) -> Any:
        try:
            return self._pdf[index]
        except pdfium.PdfiumError:
            raise Refused(_DAMAGED) from None

    def picture(self, index: int, pixels: int) -> "Image":
        page = self._page(index)
        picture: Image = page.render(scale=pixels / max(*page.get_size(), 1)).to_pil().convert("RGB")
        return picture

    def text(self, index: int) -> dict[str, Any]:
        page = self._page(index)
        width, height = page.get_size()
        text = page.get_textpage()
        turns = _quarter_turns(text)
        angle = (turns + page.get_rotation() // 90) % 4 * math.pi / 2
        words = [rounded(word) for word in _once(_unspaced(_words(_characters(page, text, turns, angle))))]
        kinds = Counter(part.type for part in page.get_objects(max_depth=3))
        drawn = kinds[raw.FPDF_PAGEOBJ_IMAGE] > 0 or kinds[raw.FPDF_PAGEOBJ_PATH] > 300  # letters as outlines
        drawn = drawn or raw.FPDFPage_GetAnnotCount(page) > 0  # a filled form
        # A font with no table of its letters gives nonsense.
        garbled = sum(bool(_PLAIN.fullmatch(word[0])) for word in words) < len(words) / 2
        blank = garbled or (drawn and len(words) < _FEW_WORDS)
        page.close()
        size = {"width": width, "height": height, "angle": angle}
        return size | {"words": words, "blank": blank, "illustrated": drawn or blank}


def _turn(text: Any, index: int) -> int:
    return round(float(raw.FPDFText_GetCharAngle(text, index)) / (math.pi / 2)) % 4


def _quarter_turns(text: Any) -> int:
    """Of most of the text. What runs another way is a margin note or a chart's axis."""
    count = text.count_chars()
    turns = Counter(_turn(text, index) for index in range(0, count, 1 + count // 200))
    return max(turns, key=turns.__getitem__, default=0)


def _characters(page: Any, text: Any, turns: int, angle: float) -> Iterator[Word]:
    x0, y0, x1, y1 = page.get_bbox()
    rotation = page.get_rotation()
    box, handle = raw.FS_RECTF(), text.raw

    def place(x: float, y: float) -> tuple[float, float]:
        shown = {0: (x - x0, y1 - y), 90: (y - y0, x - x0), 180: (x1 - x, y - y0), 270: (y1 - y, x1 - x)}[rotation]
        return upright(*shown, angle)

    for index in range(text.count_chars()):
        if raw.FPDFText_IsGenerated(handle, index) or _turn(handle, index) != turns:
            continue
        code = raw.FPDFText_GetUnicode(handle, index)
        letter = "-" if code in (2, 0xAD, 0xFFFE) else chr(code) if code < 0xD800 or 0xE000 <= code < 0xFFFE else "?"
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        if x0 <= (box.left + box.right) / 2 <= x1 and y0 <= (box.top + box.bottom) / 2 <= y1:  # else it is not shown
            (left, top), (right, bottom) = place(box.left, box.top), place(box.right, box.bottom)
            yield letter, min(left, right), min(top, bottom), max(left, right), max(top, bottom), 1.0


def _words(characters: Iterator[Word]) -> Iterator[Word]:
    word: Word | None = None
    for character in characters:
        letter, left, top, right, bottom, _ = character
        if word and not letter.isspace():
            height = max(word[4] - word[2], bottom - top)
            overlap = min(word[4], bottom) - max(word[2], top)
            if -0.7 * height < left - word[3] < 0.16 * height and overlap > 0.35 * height:
                word = word[0] + letter, word[1], min(word[2], top), max(word[3], right), max(word[4], bottom), 1.0
                continue
        if word:
            yield word
        if letter.isspace():
            yield character
        word = None if letter.isspace() else character
    if word:
        yield word


def _unspaced(words: Iterator[Word]) -> Iterator[Word]:
    """Letters that are set wide apart, with no space among them, are one word."""
    last: Word | None = None
    is_spaced_out = False
    for word in words:
        text, left, top, right, bottom, _ = word
        is_letter = len(text) == 1 and not text.isspace()
        if (
            last
            and is_spaced_out
            and is_letter
            and abs(top - last[2]) < 1
            and 0 < left - last[3] < 0.4 * (bottom - top)
        ):
            last = last[0] + text, last[1], last[2], right, last[4], 1.0
            continue
        if last:
            yield last
        last, is_spaced_out = None if text.isspace() else word, is_letter
    if last:
        yield last


def _once(words: Iterator[Word]) -> Iterator[Word]:
    """Bold type may be the same words printed twice, a hair apart."""
    seen: dict[tuple[str, int], list[Word]] = {}
    for word in words:
        twins = (each for step in (-1, 0, 1) for each in seen.get((word[0], round(word[2]) + step), ()))
        if all(abs(each[1] - word[1]) > 1 for each in twins):
            seen.setdefault((word[0], round(word[2])), []).append(word)
            yield word
