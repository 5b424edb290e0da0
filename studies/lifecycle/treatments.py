"""The treatments of Table 6.2, and the names that they go by."""

import re
from dataclasses import dataclass
from functools import cache

from schemas.errors import Refusal, nearest
from studies.lifecycle.published import citation, coefficient, rows

_CLASSES = ("thin", "medium", "thick")
# Applied in order to a name in lower case, without its brackets and punctuation.
_SPELLINGS = (
    (r"cold in ?place recycling", "cir"),
    (r"hot in ?place recycling", "hir"),
    (r"full depth reclamation", "fdr"),
    (r"surface recycling", "resurfacing"),
    (r"\b(and|with|plus|ac|hma|asphalt|course)\b", ""),
    (r"^mf$", "mill fill"),
    (r"\b(ol|fill|inlay)\b", "overlay"),
    (r"^(cold )?mill(ing)?\b", "cold milling"),
    (r"^(single|double) +(.*)", r"\2 \1"),
    (r"\bsingle\b| ", ""),
)


@dataclass(frozen=True)
class Treatment:
    name: str
    process: str  # what is done to the old pavement: hir_..., cir, fdr, milling, or nothing
    overlay: str  # the class of the hot mix laid on it, or nothing
    seals: tuple[str, ...]
    life_min_years: float
    life_max_years: float
    life_source: str

    @property
    def is_hot_recycling(self) -> bool:
        return self.process.startswith("hir")

    @property
    def is_cold_recycling(self) -> bool:
        return self.process in ("cir", "fdr")


@cache
def treatments() -> dict[str, Treatment]:
    return {
        row["name"]: Treatment(
            row["name"],
            row["process"],
            row["overlay"],
            tuple(row["seals"].split()),
            float(row["life_min_years"]),
            float(row["life_max_years"]),
            citation(row),
        )
        for row in rows("treatments")
    }


def find_treatment(name: str, overlay_in: float | None, key: str) -> Treatment:
    """A name may leave out thin, medium or thick: the thickness then says which, or else it is medium."""
    known = {_plain(treatment.name): treatment for treatment in treatments().values()}
    plain, size = _plain(name), "medium" if overlay_in is None else _overlay_class(overlay_in)
    treatment = known.get(plain) or known.get(plain.replace("overlay", f"{size}overlay"))
    if treatment is None:
        match = nearest(plain, known)
        hint = f'Did you mean "{known[match].name}"?' if match else f"Known: {', '.join(treatments())}."
        raise Refusal(f'{key}.treatment is "{name}", which is not a known treatment. {hint}')
    if overlay_in is not None and treatment.overlay in _CLASSES and treatment.overlay != size:
        raise Refusal(
            f'{key}.overlay_in is {overlay_in:g}, which is a {size} overlay, but the treatment is "{treatment.name}". '
            "Change one of them."
        )
    return treatment


@cache
def _plain(name: str) -> str:
    text = re.sub(r"[\W_]+", " ", name.casefold().partition("(")[0]).strip()
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text).strip()
    return text


def _overlay_class(thickness_in: float) -> str:
    return _CLASSES[(thickness_in > coefficient("overlay.thin_to")) + (thickness_in > coefficient("overlay.medium_to"))]
