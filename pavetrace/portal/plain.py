"""Messages are written for the command line too. In a browser, answers and forms stand for the settings they name."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from schemas.kinds import KINDS
from schemas.project import Project

_QUOTED = r'"[^"]*"'
_SENTENCE = re.compile(rf"(?:{_QUOTED}|.)+?(?:[.?]\)?(?=\s+[A-Z(])|$)", re.DOTALL)
_BEYOND_A_BROWSER = r"pavetrace|project file|\[\[?[a-z]+[.\]]|\b[Ww]aive|\binbox|quality\.\w|(?<!\w)--[a-z]|Use one of:"
_GOES_ON = re.compile(r"(Or|Else|Otherwise|If so|Then|\w+ (it|them|one|that))\b")  # from the sentence before
_REWORDED = {
    ", as the project file says": ", as was answered",
    "he project file says to ignore": "he answer was to ignore",
    "come from [[reading.distances]]": "are those that were given as answers",
    "before crediting_start": "before crediting starts",
    "after crediting_end": "after crediting ends",
    "There is no distance column.": "These tickets give no distance.",
    "is not in a jobs file. Add it there, or correct the name": "has not been described",
}
_SHOWN_BESIDE = re.compile(
    r" \([\d,]+ rows are affected\.\)| It holds [\d,.]+ t CO2e\.| This is for (?:\w+ )?\"[^\"]*\"\."
)


def plain_message(message: str) -> str:
    """Without the sentences that name a setting, a folder or a waiver. What is quoted from a file stays as it is."""
    for old, new in _REWORDED.items():
        message = message.replace(old, new)
    kept, is_dropped = [], False
    for sentence in map(str.strip, _SENTENCE.findall(message)):
        is_dropped = bool(_beyond().search(re.sub(_QUOTED, "", sentence)) or (is_dropped and _GOES_ON.match(sentence)))
        kept += [] if is_dropped else [sentence]
    return " ".join(kept)


def question_text(message: str) -> str:
    """For a page that gives the rows, the tonnes and the ways to mend it itself."""
    return plain_message(re.sub(r",? and upload the file again", "", _SHOWN_BESIDE.sub("", message)))


@cache
def _beyond() -> re.Pattern[str]:
    """A setting that is also a column, or a word of a record, is no secret to an operator."""
    known = {word for kind in KINDS.values() for field in kind.fields for word in (field.name, *field.choices)}
    settings = {key for key in _keys(Project.model_json_schema()) if "_" in key} - known - set(KINDS)
    return re.compile(rf"{_BEYOND_A_BROWSER}|\b({'|'.join(sorted(settings))})\b")


def _keys(schema: dict[str, Any]) -> Iterator[str]:
    for model in (schema, *schema["$defs"].values()):
        yield from model.get("properties", ())
