"""Columns that no field took, but that could change the totals: a void mark among codes, or a multiplier."""

import re
from itertools import combinations

import numpy as np

from readers.cells.column import Column, Mask
from readers.questions.columns import about_column, leave_unread, mapping
from readers.questions.words import what_mark
from readers.tables.by_cells import amounts_in
from readers.tables.draft import Draft
from readers.tables.headers import header_words
from readers.tables.wording import quoted
from schemas.questions import Answer
from schemas.spellings import words
from schemas.spellings.headers import HARMLESS
from schemas.spellings.values import CHARGES, FLAG_SPELLINGS, VOID_HEADING
from schemas.vocabulary import METERED

_MOST_CODES = 5
_ALSO_GOOD = (
    "approved|billed|invoiced|paid|placed|received|final|sale|purchase|in|out|inbound|outbound|in transit|cleared|"
    "settled|authori[sz]ed|success(ful)?|original|submitted|operating|working"
)
_VOID_CODE = r"(?i)^(v|vd|vo|x|cx|cxl|cxld|can|canc|cncl|del|rej|rev|reversed|reversal|\*+)$"
_ABOUT_STATUS = re.compile(r"\b(status|stat|sts|type|code|flag|ind|indicator|mark|valid|active|action|result)\b")
_ABOUT_OTHERS = re.compile(
    r"\b(state|prov|truck|vehicle|trailer|axle|body|driver|customer|hauler|carrier|operator|weighmaster|initials|by|"
    r"user|scale|silo|bin|lane|shift|zone|pay|payment|tax|phase|cost|price|currency|product|material|mix|binder|job|"
    r"plant|item|weather|fuel|card|merchant|rate|zip|postal|source|crew|station|grade|dir|direction|inspector|"
    r"print(ed)?|taxable|tare|lift|manual|load no|trip|day|am pm|certified|overweight|email(ed)?|exported|signed)\b"
)
_SHORT_CODE = r"^(\pL{1,2}|[A-Z]{3,4}|(?i:-?1|0|yes|true|false))$"
_VOID_WORD = r"(?i)^\W*(void(ed)?%s)\W*$"
_SCALED = re.compile(r"(?i)\b(in (thousand|hundred|million)s\b|(thousand|hundred|million)s of\b|000'?s\b|x ?1,?000\b)")
_MULTIPLIER = {
    "utility_bills": (
        "quantity",
        r"\b(multiplier|mult|constant|(ct|pt) ratio|(meter|billing|scaling|pressure) factor)\b|^(factor|scale)$",
    ),
    "equipment_logs": ("hours", r"^(quantity|count|(no|quantity) (of )?(machines|units|pieces)|machines)$"),
}


def read_void_words(draft: Draft) -> None:
    """A cell that says only "Void" voids its row. A heading or a sheet's name that does voids all below it."""
    listed = draft.every & bool(VOID_HEADING.fullmatch(draft.section.body.sheet or ""))
    for row, _, said in (fact for fact in draft.section.facts if fact[1] == "void"):
        listed = np.where(draft.rows > row, bool(said), listed)
    listed |= draft.word("ticket").matches(r"(?i)\bvoid(ed)?\b")
    draft.values["void"] = np.where(listed, 1.0, draft.values["void"])
    draft.note("Rows listed as void do not count.", listed)
    for at, cells in enumerate(draft.section.body.columns):
        if _is_unread(draft, at) or draft.used.get(at) == "line_type":
            about_others = _ABOUT_OTHERS.search(" ".join(header_words(draft.section.layout.headers[at])))
            marked = cells.matches(_VOID_WORD % ("" if about_others else "|cancell?ed|declined"))
            draft.values["void"] = np.where(marked, 1.0, draft.values["void"])
            draft.note(f"Rows marked void under {quoted(draft.section.layout.headers[at])} do not count.", marked)


def ask_about_marks(draft: Draft) -> None:
    _ask_about_scale(draft)
    for at, cells in enumerate(draft.section.body.columns):
        _ask_about_codes(draft, at, cells)
        if draft.kind.name in _MULTIPLIER and _is_unread(draft, at):
            _ask_about_multiplier(draft, at, cells)


def _ask_about_scale(draft: Draft) -> None:
    for title in filter(_SCALED.search, draft.section.titles):
        message = (
            f"The title {quoted(title)} may mean that the figures stand for more than they say. They were read as "
            "written. Upload them in full, or under a header with their true unit, such as MWh."
        )
        draft.fault("scaled_figures", draft.kept, None, message, waivable=True)


def _is_unread(draft: Draft, at: int) -> bool:
    meaning = draft.section.layout.meanings[at]
    return at not in draft.used and at not in draft.section.layout.dismissed and (meaning is None or meaning.loose)


def _is_status(draft: Draft, at: int) -> bool:
    meaning = draft.section.layout.meanings[at]
    return draft.used.get(at) == "status" or bool(draft.used.get(at) == "void" and meaning and meaning.loose)


def _live(draft: Draft) -> Mask:
    live: Mask = draft.kept & (draft.value("void") != 1) & ~draft.word("disposition").filled & ~draft.ragged
    return live & (draft.kind.name in ("manifests", "production", "utility_bills", "equipment_logs"))


def may_be_marks(draft: Draft, at: int) -> Mask:
    """The rows with a code in this column that nothing explains."""
    cells, is_status = draft.section.body.columns[at], _is_status(draft, at)
    spaced = " ".join(header_words(draft.section.layout.headers[at]))
    unexplained = _is_unread(draft, at) or draft.used.get(at) == "line_type"
    about_others, about_status = not is_status and _ABOUT_OTHERS.search(spaced), _ABOUT_STATUS.search(spaced)
    if not is_status and (not unexplained or (about_others and not about_status)):
        return ~draft.every
    answered = {text.casefold() for text in draft.options.reading.values.get("void", {})} if is_status else set()
    sets, clears = FLAG_SPELLINGS["void"]

    def is_known(text: str) -> object:
        said = " ".join(words(text))
        known = text.casefold() in answered or re.fullmatch(f"{clears}|{_ALSO_GOOD}", said) or CHARGES.fullmatch(said)
        return known or (len(text) > 1 and re.search(sets, said))  # a word for void is read, or asked about, already

    if is_status or (about_status and not about_others):
        codes = cells.matches("^.{1,20}$")
    else:
        codes = cells.matches(_VOID_CODE)
        if not about_others and draft.kind.name == "manifests" and not HARMLESS.intersection(spaced.split()):
            codes |= cells.matches(_SHORT_CODE + (r"|^\d\d?$" if len(spaced) < 4 else ""))
    if codes.any() and draft.kind.name == "utility_bills":  # a meter's reading is marked for its quality
        metered = draft.word("energy").test(METERED.__contains__)
        is_bill = draft.value("end") - draft.value("start") > 1
        codes &= ~metered | (is_bill & cells.matches(_VOID_CODE) & ~cells.matches("(?i)^v$"))
    return codes & _live(draft) & ~cells.put(~codes, "").test(is_known) if codes.any() else codes


def unusual(cells: Column) -> Mask:
    """The rows that do not have the column's commonest text."""
    return cells.test(cells.texts[int(np.bincount(cells.codes).argmax())].__ne__)


def may_be_asked(draft: Draft, at: int) -> Mask:
    """No code in this column is asked about in a table that has none of these rows."""
    cells, marked = draft.section.body.columns[at], may_be_marks(draft, at)
    return unusual(cells) | (marked & cells.matches(_VOID_CODE)) if marked.any() else marked


def _ask_about_codes(draft: Draft, at: int, cells: Column) -> None:
    """A column of codes in which a few rows differ."""
    header, marked = draft.section.layout.headers[at], may_be_marks(draft, at)
    if not marked.any():
        return
    live, usual = _live(draft).sum(), (_live(draft) & ~unusual(cells)).sum()
    named_so = _is_status(draft, at) or _ABOUT_STATUS.search(" ".join(header_words(header)))
    has_usual = len(cells.values) <= _MOST_CODES and (named_so or usual >= 0.6 * live)
    for text in dict.fromkeys(cells.take(marked if has_usual else marked & cells.matches(_VOID_CODE)).texts):
        rows = marked & cells.test(text.__eq__)
        if 2 * rows.sum() >= live and not re.match(_VOID_CODE, text):
            continue
        message = (
            f"{quoted(text)} in column {quoted(header or f'column {at + 1}')} may mark a row as void. It counts "
            'meanwhile. Under [reading.columns], set the column to "ignore"; or to "status", and say what the '
            "code means under [reading.values.void]."
        )
        if "status" in draft.fields:
            edits = [] if _is_status(draft, at) else [mapping(draft, at, "status")]
            question = what_mark(draft, "void", header, text, *edits)
        else:
            title = f"Does {quoted(text)} under {quoted(header)} cancel a row?"
            question = about_column(draft, at, title, leave_unread(draft, at, "No: the rows count"))
        draft.fault("unread_column", rows, None, message, waivable=True, question=question)


def _ask_about_multiplier(draft: Draft, at: int, cells: Column) -> None:
    header = draft.section.layout.headers[at]
    name, spelt = _MULTIPLIER[draft.kind.name]
    if name not in draft.amounts or not re.search(spelt, " ".join(header_words(header))):
        return
    times, given = amounts_in(cells), draft.amounts[name][0].values
    matters = (times != 1) & (times > 0) & (given != 0) & draft.kept
    others = (column for place, column in enumerate(draft.section.body.columns[:40]) if place not in (at, *draft.used))
    readings = [values[matters] for values in map(amounts_in, others) if not np.isnan(values[matters]).any()]
    # The readings, or their difference, may show that the multiplier has been applied.
    steps = [*readings, *(np.abs(one - other) for one, other in combinations(readings, 2))]
    if any(np.allclose(step * times[matters], given[matters], rtol=0.005) for step in steps):
        return
    amount = quoted(draft.amounts[name][0].source.header)
    message = (
        f"Column {quoted(header)} was not read, and {amount} may need multiplying by it. "
        'Under [reading.columns], set it to "times" if so, or else to "ignore".'
    )
    answers = Answer("multiply", "Yes: multiply", edits=(mapping(draft, at, "times"),)), leave_unread(draft, at, "No")
    question = about_column(draft, at, f"Must {amount} still be multiplied by {quoted(header)}?", *answers)
    draft.fault("unread_column", matters, None, message, waivable=True, question=question)


def multiply(draft: Draft) -> None:
    if "times" in draft.amounts:
        name, times = _MULTIPLIER[draft.kind.name][0], draft.amounts["times"][0]
        factor = np.where(times.source.cells.filled, np.where(times.values > 0, times.values, np.nan), 1)
        draft.values[name] = draft.value(name) * factor
