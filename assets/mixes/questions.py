"""The footprints' question."""

from assets.mixes.binders import MODIFIERS
from schemas.offers import About, Wording
from schemas.questions import Answer, Blank, Edit


def _modifier(about: About) -> Answer | None:
    blank = Blank("modifier", "It is", "choice", MODIFIERS, hint="The terminal's bill of lading says.")
    edit = Edit(("mixes", "binders", about.item or ""), "{modifier}")
    return Answer("modifier", "Say what modifies it", (blank,), "manager", (edit,)) if about.item else None


QUESTIONS = {
    "mix_binder_grade": Wording(
        "What is this binder grade modified with?",
        (_modifier,),
        waiver="Nobody knows: take it as neat",
        is_of_row=False,
    )
}
