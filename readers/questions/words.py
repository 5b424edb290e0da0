"""Questions about the words in cells, and about what a site knows but its files do not say."""

from readers.questions import cause, choice, label
from readers.questions.columns import cause_here, here
from readers.tables.draft import Draft
from readers.tables.wording import quoted
from schemas.project.reading import DENSITY_UNITS, IGNORE
from schemas.questions import Answer, Blank, Edit, Question, Role

_TABLES = {"material": "materials", "item": "materials", "mix": "mixes"}


def what_word(draft: Draft, name: str, word: str) -> Question:
    table = _TABLES.get(name) if draft.kind.name in ("manifests", "production") else None
    path = ("reading", table, word) if table else ("reading", "values", name, word)
    answers = [
        Answer(
            "word",
            "Say what it is",
            (choice("value", "It is", draft.fields[name].choices),),
            edits=(Edit(path, "{value}"),),
        )
    ]
    if name in ("material", "energy"):
        answers.append(Answer("ignore", "It has no part in this: leave it out", (), "manager", (Edit(path, IGNORE),)))
    topic = "product" if table else name
    return Question(
        cause("word", topic, word.casefold()), f"What is {word[:60]}?", tuple(answers), draft.header_of(name)
    )


def what_word_here(draft: Draft, name: str, word: str, title: str) -> Question:
    """For a word that means one thing in this export, and may mean another in the next: "Gas", or "M"."""
    blank = choice("value", "It is", draft.fields[name].choices)
    answer = Answer("word", "Say what it is", (blank,), edits=(here(draft, values={name: {word: "{value}"}}),))
    return Question(cause_here(draft, "word", name, word.casefold()), title, (answer,), draft.header_of(name))


def what_mark(draft: Draft, name: str, header: str, word: str, *first: Edit) -> Question:
    """`first` are the edits that have the column read at all."""
    meanings = {"yes": "Estimated", "no": "Not estimated"}
    if name == "void":
        refused = {"rejected": "The load was refused or wasted"} if "disposition" in draft.fields else {}
        meanings = {"yes": "Cancelled: it never happened", **refused, "no": "Nothing: the row counts"}
    # Striking out a delivery can raise the credit, and so can counting a load of mix.
    raises = "no" if name != "void" or draft.kind.name == "manifests" else ""
    answers = (
        Answer(
            said,
            text,
            role="manager" if said == raises or (name, said) == ("void", "yes") else "operator",
            edits=(*first, here(draft, values={name: {word: said}})),
        )
        for said, text in meanings.items()
    )
    title = f"What does {quoted(word)} under {quoted(header)} mean?"
    return Question(cause_here(draft, "mark", name, word.casefold()), title, tuple(answers), header)


def what_channel(draft: Draft, header: str, code: str) -> Question:
    meanings: tuple[tuple[str, str, Role], ...] = (
        ("import", "Energy used: it counts", "operator"),
        ("export", "Energy exported, or a total of other rows: leave it out", "manager"),
    )
    # Each code keeps its own name, so that its rows stay a series of their own.
    answers = tuple(
        Answer(said, text, (), role, (here(draft, values={"flow": {code: f"{said}: {code}"}}),))
        for said, text, role in meanings
    )
    title = f"What does {quoted(code)} under {quoted(header)} mean?"
    return Question(cause_here(draft, "channel", code.casefold()), title, answers, header)


def which_energy(meter: str) -> Question:
    path = ("reading", "meters", meter, "energy")
    blank = choice("value", "It measures", ("electricity", "natural_gas", "propane", "diesel", "fuel_oil"))
    answers = (
        Answer("energy", "Say what it measures", (blank,), edits=(Edit(path, "{value}"),)),
        Answer("ignore", "Water, or another site: leave it out", (), "manager", (Edit(path, IGNORE),)),
    )
    return Question(cause("meter", meter.casefold()), f"What does meter {meter[:60]} measure?", answers)


def which_leg(material: str) -> Question:
    answers = (
        Answer(leg, label(leg), edits=(Edit(("reading", "legs", material), leg),)) for leg in ("to_plant", "to_site")
    )
    return Question(cause("leg", material), f"Where do the loads of {_named(material)} go?", tuple(answers))


def how_far(draft: Draft, keys: dict[str, str]) -> Question:
    """`keys` select the tickets, as a [[reading.distances]] rule does."""
    supplier, job, material, plant = (keys.get(name, "")[:60] for name in ("supplier", "job", "material", "plant"))
    if supplier and job:
        title = f"How far is job {job} from {supplier}?"
    elif supplier or job:
        title = f"How far is {supplier or f'job {job}'}{f' from {plant}' if plant else ''}?"
    else:
        title = f"How far is {_named(material)} hauled?"
    blanks = (
        Blank("distance", "One way, by map", "number"),
        choice("unit", "In", ("mi", "km"), "km" if draft.options.ton == "t" else "mi"),
    )
    edit = Edit(("reading", "distances"), keys | {"distance": "{distance}", "unit": "{unit}"}, appends=True)
    answer = Answer("distance", "Give the distance", blanks, edits=(edit,))
    column = draft.header_of(next(iter(keys)))
    return Question(
        cause("distance", [(name, word.casefold()) for name, word in keys.items()]), title, (answer,), column
    )


def how_heavy(material: str, header: str) -> Question:
    units = Blank("unit", "In", "choice", {unit: unit for unit in DENSITY_UNITS}, "lb/gal")
    edit = Edit(("reading", "densities", material), {"value": "{density}", "unit": "{unit}"})
    blanks = Blank("density", "Its density, from the supplier's ticket", "number"), units
    answer = Answer("density", "Give the density", blanks, edits=(edit,))
    return Question(cause("density", material), f"How heavy is your {_named(material)}?", (answer,), header)


def how_long(header: str | None) -> Question:
    edit = Edit(("reading", "constants", "utility_bills", "usual_days"), "{days}")
    blank = Blank("days", "Days in a usual bill", "number", default=30)
    answer = Answer("days", "It ends the bill, which starts where the last one ended", (blank,), edits=(edit,))
    return Question("usual_days", "Each bill has only one date. Which days does it cover?", (answer,), header)


def _named(material: str) -> str:
    text = label(material).partition(" (")[0]
    return text if text.isupper() else text.lower()
