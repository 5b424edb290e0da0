"""Who decides, and how far they may reach."""

from collections.abc import Sequence
from dataclasses import dataclass

from ledger.uploads import Upload
from schemas.project import Project
from schemas.questions import Edit, Role
from schemas.reading import ReadTable


@dataclass
class Author:
    """Whoever can write the project's folder may decide anything. The portal's accounts raise where they may not."""

    name: str

    def require_role(self, role: Role) -> None:
        pass

    def within_reach(self, edits: Sequence[Edit], upload: Upload | None) -> Sequence[Edit]:
        """The edits, narrowed to the author's own plants. `upload` is the file that raised the question."""
        return edits

    def check_settings(self, changed: Project) -> None:
        pass

    def check_records(self, tables: list[ReadTable], file: str) -> None:
        pass

    def check_revision(self, upload: Upload) -> None:
        pass
