"""What evidence is attached to, and what a query is about."""

from dataclasses import dataclass
from typing import Any, Literal

SubjectType = Literal["row", "job", "distance", "factor", "decision", "tonne", "statement"]


@dataclass(frozen=True)
class Subject:
    type: SubjectType
    # A row's file; a job; a route; a factor's key; a decision's place in its journal, from 1; a serial; a statement.
    name: str
    sha256: str | None = None
    sheet: str | None = None
    row: int | None = None

    @classmethod
    def of_row(cls, origin: dict[str, Any]) -> "Subject":
        return cls("row", origin["file"], origin["sha256"], origin["sheet"], origin["row"])

    def __str__(self) -> str:
        if self.type == "row":
            return ", ".join(filter(None, (self.name, self.sheet and f"sheet {self.sheet}", f"row {self.row}")))
        return f"{self.type.capitalize()} {self.name}"
