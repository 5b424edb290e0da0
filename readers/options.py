"""The project's settings as they apply to one file or sheet."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from typing import Any

from readers.cells.column import Column
from schemas.editions import EDITION, FIRST_EDITION
from schemas.kinds import KINDS
from schemas.project import Project
from schemas.project.reading import IGNORE, Constant, FileRule, ReadingSettings
from schemas.spellings import key

ColumnMap = tuple[tuple[str, str], ...]  # a header's key, and what it is read as
_TYPED = re.compile(rf"typed/({'|'.join(KINDS)})-\d+\.csv")


@dataclass(frozen=True)
class Options:
    file: str
    reading: ReadingSettings
    plants: tuple[str, ...]
    plant: str | None
    ton: str | None
    date_order: str | None
    decimal_mark: str | None
    encoding: str | None
    kind: str | None
    ignore: bool
    columns: ColumnMap
    file_constants: dict[str, Constant]
    edition: int = EDITION
    typed: bool = False  # the product wrote the file
    hot_mix_plants: tuple[str, ...] = ()
    plant_by_row: Column | None = None  # by row number, where the lines are those of several files
    by_headers: dict[tuple[str, ...], "Options"] = field(default_factory=dict)

    def constants(self, kind: str) -> dict[str, Constant]:
        return self.reading.constants.get(kind, {}) | self.file_constants

    def under(self, headers: Iterable[str]) -> "Options":
        """With the rules for tables that have just these headers."""
        own = self.by_headers.get(signature(headers)) if self.by_headers else None
        return replace(own, plant_by_row=self.plant_by_row) if own else self


def signature(headers: Iterable[str]) -> tuple[str, ...]:
    return tuple(filter(None, map(key, headers)))


def options_for(
    project: Project, plant: str | None, file: str, sheet: str | None = None, edition: int = EDITION
) -> Options:
    """A later rule overrides an earlier one, and a plant's own settings the project's."""
    reading, ton, date_order = project.reading, project.ton, project.date_order
    if own := reading.plants.get(plant or ""):
        shared = (name for name in own.model_fields_set if name in ReadingSettings.model_fields)
        reading = reading.model_copy(update={n: _merged(getattr(reading, n), getattr(own, n)) for n in shared})
        ton, date_order = own.ton or ton, own.date_order or date_order
    if typed := edition > FIRST_EDITION and _TYPED.fullmatch(file):
        rule = FileRule(match=file, kind=typed[1], decimal_mark=".", columns={"notes": IGNORE})
        reading = ReadingSettings(distances=reading.distances, densities=reading.densities, files=(rule,))

    def under(rules: list[FileRule]) -> Options:
        def setting(name: str, general: str | None) -> str | None:
            return next(filter(None, (getattr(rule, name) for rule in reversed(rules))), general)

        values = reading.values
        for rule in rules:
            values = _merged(values, rule.values) if rule.values else values
        layers = (reading.columns, *(rule.columns for rule in rules))
        return Options(
            file=file,
            reading=reading if values is reading.values else reading.model_copy(update={"values": values}),
            plants=tuple(project.plants),
            plant=plant,
            ton=ton and ("short_ton" if ton == "short" else "t"),
            date_order=setting("date_order", date_order),
            decimal_mark=setting("decimal_mark", reading.decimal_mark),
            encoding=setting("encoding", reading.encoding),
            kind=setting("kind", None),
            ignore=any(rule.ignore for rule in rules),
            columns=tuple({key(header): to for layer in layers for header, to in layer.items()}.items()),
            file_constants={name: value for rule in rules for name, value in rule.constants.items()},
            edition=edition,
            typed=bool(typed),
            hot_mix_plants=project.hot_mix_plants,
        )

    rules = [(signature(rule.headers), rule) for rule in reading.files if _applies(rule, file, sheet)]
    by_headers = {
        headers: under([rule for its, rule in rules if its in ((), headers)]) for headers in {(), *dict(rules)}
    }
    general = by_headers.pop(())
    return replace(general, by_headers=by_headers) if by_headers else general


def settings_key(project: Project, plant: str | None, file: str) -> Hashable:
    """Equal for files that have the same settings."""
    own = project.reading.plants.get(plant or "")
    rules = (*project.reading.files, *(own.files if own else ()))
    return own and plant, tuple(_applies(rule, file, None) for rule in rules), _TYPED.fullmatch(file) and file


def _merged(general: Any, own: Any) -> Any:
    if isinstance(general, dict):
        return general | {name: _merged(general.get(name), value) for name, value in own.items()}
    return general + own if isinstance(general, tuple) else own


def _applies(rule: FileRule, file: str, sheet: str | None) -> bool:
    pattern, path = rule.match.casefold().replace("\\", "/"), file.casefold()
    fits = any(name == pattern or fnmatchcase(name, pattern) for name in (path, path.rpartition("/")[2]))
    return fits and (rule.sheet is None or rule.sheet.casefold() == (sheet or "").casefold())
