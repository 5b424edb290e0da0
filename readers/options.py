"""The project's settings as they apply to one file or sheet."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from schemas.editions import EDITION
from schemas.project import Project
from schemas.project.reading import Constant, FileRule, ReadingSettings
from schemas.spellings import key

ColumnMap = tuple[tuple[str, str], ...]  # a header's key, and what it is read as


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

    def constants(self, kind: str) -> dict[str, Constant]:
        return self.reading.constants.get(kind, {}) | self.file_constants


def options_for(
    project: Project, plant: str | None, file: str, sheet: str | None = None, edition: int = EDITION
) -> Options:
    """A later rule overrides an earlier one."""
    reading = project.reading
    rules = [rule for rule in reading.files if _applies(rule, file, sheet)]

    def setting(name: str, general: str | None) -> str | None:
        return next(filter(None, (getattr(rule, name) for rule in reversed(rules))), general)

    columns = {
        key(header): to for layer in (reading.columns, *(r.columns for r in rules)) for header, to in layer.items()
    }
    return Options(
        file=file,
        reading=reading,
        plants=tuple(project.plants),
        plant=plant,
        ton=project.ton and ("short_ton" if project.ton == "short" else "t"),
        date_order=setting("date_order", project.date_order),
        decimal_mark=setting("decimal_mark", reading.decimal_mark),
        encoding=setting("encoding", reading.encoding),
        kind=setting("kind", None),
        ignore=any(rule.ignore for rule in rules),
        columns=tuple(columns.items()),
        file_constants={name: value for rule in rules for name, value in rule.constants.items()},
        edition=edition,
    )


def _applies(rule: FileRule, file: str, sheet: str | None) -> bool:
    pattern, path = rule.match.casefold().replace("\\", "/"), file.casefold()
    fits = any(name == pattern or fnmatchcase(name, pattern) for name in (path, path.rpartition("/")[2]))
    return fits and (rule.sheet is None or rule.sheet.casefold() == (sheet or "").casefold())
