"""Words in a picture, by RapidOCR with the models in its wheel. Nothing is downloaded or sent."""

import math
import os
import re
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from PIL import Image

from . import Refused, Word, rounded, upright

_LEAST_PIXELS = 1400  # on the longer side: a screenshot's letters are too small to find
_FOUND_AT_PIXELS = 1400  # lines are found on a smaller copy, and read from the full one
_LEAST_CONFIDENCE = 0.5
_MAX_LINES = 900
_TRIED_LINES = 8


@cache
def _engine() -> Any:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # before onnxruntime is imported
    import rapidocr

    params: dict[str, Any] = {
        "Global.log_level": "critical",
        "Global.use_cls": False,
        "EngineConfig.onnxruntime.intra_op_num_threads": min(2, os.cpu_count() or 1),
        "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        "Det.limit_side_len": 32,
        # By default each line is padded to 320 pixels, or to the longest of six. Most of a bill's are short.
        "Rec.rec_batch_num": 1,
        "Rec.rec_img_shape": [3, 48, 64],
    }
    for step in ("Det", "Rec"):  # given no path, it would download a model that it found missing
        models = sorted((Path(rapidocr.__file__).parent / "models").glob(f"*_{step.lower()}_*.onnx"))
        if not models:
            raise RuntimeError("RapidOCR's models are missing")
        params[f"{step}.model_path"] = str(models[-1])
    return rapidocr.RapidOCR(params=params)


def scan(picture: Image.Image) -> dict[str, Any]:
    """The words, in axes along the text, and the angle at which it runs."""
    enlarged = max(1.0, _LEAST_PIXELS / max(picture.size))
    full = _scaled(picture, enlarged)
    reduced = min(1.0, _FOUND_AT_PIXELS / max(full.size))
    found = _engine()(_scaled(full, reduced), use_det=True, use_rec=False)
    if getattr(found, "boxes", None) is None:
        return {"angle": 0.0, "words": []}
    if len(found.boxes) > _MAX_LINES:
        raise Refused(f"A page has more than {_MAX_LINES} pieces of text. Export it as CSV, or as a PDF with text.")
    quads = sorted((np.array(box, float) / reduced for box in found.boxes), key=lambda quad: -_slenderness(quad))
    angle = _text_angle(full, quads)
    words: list[Word] = []
    for quad in (_starting_top_left(quad, angle) for quad in quads):
        text, confidence = _read(full, quad)
        if confidence >= _LEAST_CONFIDENCE:
            words += _split(text, confidence, quad / enlarged, angle)
    return {"angle": angle, "words": words}


def _scaled(picture: Image.Image, scale: float) -> Image.Image:
    size = max(32, round(picture.width * scale)), max(32, round(picture.height * scale))
    return picture.resize(size, Image.Resampling.LANCZOS)


def _sides(quad: Any) -> tuple[float, float]:
    return max(1.0, math.dist(quad[0], quad[1])), max(1.0, math.dist(quad[0], quad[3]))


def _slenderness(quad: Any) -> float:
    return max(_sides(quad)) / min(_sides(quad))


def _text_angle(picture: Image.Image, quads: list[Any]) -> float:
    """The slender boxes give the slope of the lines. Which way up they are is found by reading a few both ways."""
    slender = quads[: max(3, len(quads) // 3)]
    runs = [max(quad[1] - quad[0], quad[3] - quad[0], key=lambda side: math.hypot(*side)) for quad in slender]
    angle = median((math.atan2(y, x) + math.pi / 4) % math.pi - math.pi / 4 for x, y in runs)
    tried = quads[len(quads) // 3 :][:_TRIED_LINES]

    def legibility(turn: float) -> float:
        readings = [_read(picture, _starting_top_left(quad, turn)) for quad in tried]
        return sum(confidence for text, confidence in readings if text.isascii()) / len(tried)

    as_it_is = legibility(angle)
    return angle if as_it_is > 0.93 or as_it_is >= legibility(angle + math.pi) else angle + math.pi


def _starting_top_left(quad: Any, angle: float) -> Any:
    first = max(range(4), key=lambda at: upright(*(quad[(at + 1) % 4] - quad[at]) / _sides(quad)[at % 2], angle)[0])  # type: ignore[call-arg]
    return np.roll(quad, -first, axis=0)


def _read(picture: Image.Image, quad: Any) -> tuple[str, float]:
    width, height = _sides(quad)
    corners = quad[[0, 3, 2, 1]].flatten().tolist()
    line = picture.transform((round(width), round(height)), Image.Transform.QUAD, corners, Image.Resampling.BICUBIC)
    read = _engine().recognize_txt([np.array(line)[:, :, ::-1]])
    return str(read.txts[0]), float(read.scores[0])


def _split(text: str, confidence: float, quad: Any, angle: float) -> list[Word]:
    """The line's box is shared out among its letters."""
    left, left_middle = upright(*(quad[0] + quad[3]) / 2, angle)  # type: ignore[call-arg]
    right, right_middle = upright(*(quad[1] + quad[2]) / 2, angle)  # type: ignore[call-arg]
    half = _sides(quad)[1] * 0.42  # the box has a margin
    words = []
    for word in re.finditer(r"\S+", text):
        start, end = word.start() / len(text), word.end() / len(text)
        middle = left_middle + (right_middle - left_middle) * (start + end) / 2
        span = left + (right - left) * start, left + (right - left) * end
        words.append(rounded((word[0], span[0], middle - half, span[1], middle + half, confidence)))
    return words
