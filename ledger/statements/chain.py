"""Reading closed statements. A statement's folder never changes, so readers need no lock."""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any, cast

from ledger.files import sha256_of
from ledger.runs import Run
from ledger.statements.shape import Sealed
from ledger.store import FORMAT, Store
from schemas.editions import EDITION, FIRST_EDITION
from schemas.errors import Refusal

CONTENT = "statement.json"
SIGNATURE = "statement.sig"
CLOSINGS = "closings"  # the journal of statements, by which a deleted last one is noticed
_NAME = re.compile(r"S[0-9]{3,9}")


def name_of(number: int) -> str:
    return f"S{number:03}"


@dataclass(frozen=True)
class Statement:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def number(self) -> int:
        return int(self.name[1:])

    @property
    def edition(self) -> int:
        return self.data.get("edition", FIRST_EDITION)

    @property
    def last_day(self) -> date:
        year, month = map(int, self.data["through"].split("-"))
        return date(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)

    @cached_property
    def run(self) -> Run:
        """The frozen copy of the run that was closed."""
        return Run(self.folder / "run")

    @cached_property
    def data(self) -> Sealed:
        try:
            content = (self.folder / CONTENT).read_bytes()
            seal = {
                "sha256": hashlib.sha256(content).hexdigest(),
                "signature": (self.folder / SIGNATURE).read_bytes().hex(),
            }
            data = json.loads(content) | seal
            if data["format"] > FORMAT:
                raise Refusal(f"Statement {self.name} has format {data['format']}. Upgrade Pavetrace to read it.")
            if data.get("edition", FIRST_EDITION) > EDITION:
                raise Refusal(f"Statement {self.name} is of edition {data['edition']}. Upgrade Pavetrace to read it.")
            if Sealed.__required_keys__ - data.keys():
                raise self._damaged(CONTENT)
        except (FileNotFoundError, ValueError, KeyError, TypeError):
            raise self._damaged(f"{CONTENT} or {SIGNATURE}") from None
        return cast(Sealed, data)

    @cached_property
    def allocation(self) -> dict[str, Any]:
        """The lots, the stretch of serials that each went into, and what is left of each."""
        return dict(json.loads(self.checked("allocation.json").read_bytes()))

    def checked(self, file: str) -> Path:
        """One of the statement's files, once its bytes are known to be those that were closed."""
        path = self.folder / file
        if not path.is_file() or sha256_of(path) != self.data["files"].get(file):
            raise self._damaged(file)
        return path

    def _damaged(self, file: str) -> Refusal:
        return Refusal(
            f"{file} of statement {self.name} is missing or has changed. "
            f"Restore {self.folder} from a backup or an exported package; `pavetrace verify` checks the rest."
        )


def statements_in(folder: Path) -> list[Statement]:
    """Oldest first."""
    found = [Statement(path) for path in folder.glob("S*") if _NAME.fullmatch(path.name)]
    return sorted(found, key=lambda statement: statement.number)


def read_statements(store: Store) -> list[Statement]:
    return statements_in(store.root / "statements")


def find_statement(statements: list[Statement], wanted: str) -> Statement:
    """By its name, its number or its closing month."""
    for statement in statements:
        if wanted.strip().upper() in (statement.name, str(statement.number), statement.data["through"]):
            return statement
    known = ", ".join(f"{statement.name} (through {statement.data['through']})" for statement in statements)
    mend = f"There are: {known}." if known else "Close a period first, with `pavetrace close`."
    raise Refusal(f"There is no statement {wanted}. {mend}")
