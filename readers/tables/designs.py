"""Hot mix as its plants record it: by mix design, often with no word of its kind and no batch number."""

import re

from readers.cells.column import Mask
from readers.tables.draft import Draft
from schemas.spellings import words
from schemas.spellings.values import word_among
from schemas.vocabulary import MIXES

_UNCREDITED = ("hma", "wma")
_CREDITED_MATERIALS = ("emulsion", "cement", "water", "seam")
_CREDITED_WORDS = re.compile(r"cold|foam|emul|stabil|sul(f|ph)|\b(fa?sb|ccpr|cir|fdr|seam)\d*\b")


def settle_designs(draft: Draft) -> None:
    if not (sources := draft.candidates.get("mix")):
        return
    if designs := draft.candidates.get("mix_design"):
        if {source.index for source in sources} <= {source.index for source in designs}:
            _take_as_hot(draft)
    elif len(sources) == 1:
        codes = sources[0].cells
        is_code = codes.test(lambda text: re.search(r"\d", text) or not word_among(text, MIXES))
        is_credited = draft.word("mix").test(lambda mix: mix in MIXES and mix not in _UNCREDITED)
        draft.words["mix_design"] = draft.word("mix_design").or_else(codes.put(~is_code | is_credited, ""))
    # Two designs made on one day are two records. A credited mix needs its own batch numbers to show that.
    unnumbered = draft.word("mix").test(_UNCREDITED.__contains__) & ~draft.word("batch").filled
    if (unnumbered := unnumbered & draft.word("mix_design").filled).any():
        draft.words["batch"] = draft.word("batch").put(unnumbered, draft.word("mix_design"))


def _take_as_hot(draft: Draft) -> None:
    """Hot mix earns nothing, so this is safe where nothing hints at a credit. Any other design is asked about."""
    options, mixes = draft.options, draft.word("mix")
    hot = options.hot_mix_plants
    where: Mask = draft.word("plant").test(
        lambda plant: plant in hot or (not plant and 0 < len(hot) == len(options.plants))
    )
    where = where & mixes.test(
        lambda text: text and text not in MIXES and not _CREDITED_WORDS.search(" ".join(words(text)))
    )
    for material in _CREDITED_MATERIALS:
        where &= ~(draft.value(material) > 0) & ~draft.faulty(material)
    draft.words["mix"] = mixes.put(where, "hma").put(where & mixes.matches(r"(?i)\b(wma|warm)\b"), "wma")
    draft.note(
        "mix is hot mix where a hot mix plant gives only a design. Name any other kind under [reading.mixes].", where
    )
