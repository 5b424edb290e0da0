"""Where a load went and how far, and which plant a row is for, where the file leaves them unsaid."""

import numpy as np

from readers.cells.column import Column, Mask, combinations
from readers.questions.columns import where_machine
from readers.questions.words import how_far, what_word, which_leg
from readers.tables.draft import Draft
from readers.tables.wording import quoted
from schemas.questions import Question
from schemas.spellings import key, words
from schemas.vocabulary import HOT_MIXES, LOADS, MATERIALS, MIXES

_ASKED = 200  # of one kind, about one table
_AT_THE_PLANT = r"(?i)\b(plant|yard)\b"


def settle_legs(draft: Draft) -> None:
    """A mix goes to a job. A material that comes from a supplier, for no job, goes to the plant."""
    material, leg = draft.word("material"), draft.word("leg")
    if "leg" in draft.given or leg.filled.all():
        return
    is_mix, is_material = material.test(MIXES.__contains__), material.test(MATERIALS.__contains__)
    bought = is_material & draft.word("supplier").filled & ~draft.word("job").filled
    implied = draft.blank.put(is_mix & ~is_material, "to_site").put(bought, "to_plant")
    if (implied.filled & ~leg.filled).any():
        draft.words["leg"] = leg.or_else(implied)
        draft.note(
            "Mix goes to the job, and a supplier's material with no job to the plant.", implied.filled & ~leg.filled
        )


def fill_only_plant(draft: Draft) -> None:
    """A job lends its own plant, or has none. Other rows of a file with no plant column are the only plant's."""
    options = draft.options
    if len(options.plants) != 1 or "plant" not in draft.fields or ("plant" in draft.given and not options.typed):
        return
    at_plant = ~draft.word("job").filled | draft.word("mix").test(HOT_MIXES.__contains__)
    at_plant |= draft.word("leg").matches("^to_plant$") | draft.word("process").matches("^ccpr$")
    draft.words["plant"] = draft.word("plant").put(at_plant & ~draft.word("plant").filled, options.plants[0])


def place_machines(draft: Draft) -> None:
    """In a table with a column for each machine, the day's job is not the job of the plant's loader."""
    places = {key(name): place for name, place in draft.options.reading.machines.items()}
    names, by_machine = draft.word("equipment_id").or_else(draft.word("type")), draft.section.body.by_machine
    if not (places or by_machine):
        return
    said = names.map(lambda name: places.get(key(name), ""))
    if by_machine:
        said = said.or_else(draft.blank.put(names.matches(_AT_THE_PLANT), "plant"))
        for (name,), rows in groups(~said.filled & draft.word("job").filled, names):
            if "loader" in words(name) and "skid" not in words(name):
                message = f"{quoted(name)} may work at the plant or on the job. Say which under [reading.machines]."
                draft.fault("ambiguous_column", rows, None, message, waivable=True, question=where_machine(name))
    draft.words["job"] = draft.word("job").put(said.matches("^plant$"), "")


def missing_legs(draft: Draft, where: Mask) -> list[tuple[Mask, str, Question]]:
    """Each group of the rows that one answer settles, with words that tell it from the others."""
    return [
        (
            rows,
            f" This is for {quoted(word)}.",
            which_leg(word) if word in LOADS else what_word(draft, "material", word),
        )
        for (word,), rows in groups(where & draft.word("material").filled, draft.word("material"))
    ]


def missing_distances(draft: Draft, where: Mask) -> list[tuple[Mask, str, Question]]:
    material, job, supplier = (draft.word(name) for name in ("material", "job", "supplier"))
    inbound = draft.word("leg").matches("^to_plant$")
    only_mix = material.test(lambda word: word in MIXES and word not in MATERIALS) & ~inbound
    # A job's distance is that of its mix; and what the job's own tickets call by a code is most likely that.
    by_job = job.filled & (only_mix | (~material.test(LOADS.__contains__) & ~supplier.filled & ~inbound))
    keys = {
        "supplier": supplier.put(by_job, ""),
        "job": job.put(inbound & supplier.filled, ""),
        "material": material.put(by_job | supplier.filled | ~material.test(LOADS.__contains__), ""),
        "plant": draft.word("plant") if len(draft.options.plants) > 1 else draft.blank,
    }
    found = []
    for values, rows in groups(where, *keys.values()):
        given = {name: word for name, word in zip(keys, values, strict=True) if word}
        if given.keys() - {"plant"}:
            about = ", ".join(f"{name} {quoted(word)}" for name, word in given.items())
            found.append((rows, f" This is for {about}.", how_far(draft, given)))
        elif (word := material[int(np.argmax(rows))]) and (material.test(word.__eq__) >= rows).all():
            found.append((rows, f" This is for {quoted(word)}.", what_word(draft, "material", word)))
    return found


def groups(where: Mask, *columns: Column) -> list[tuple[tuple[str, ...], Mask]]:
    if not where.any():
        return []
    distinct, codes = combinations(*columns)
    return [(distinct[group], where & (codes == group)) for group in np.unique(codes[where])[:_ASKED]]
