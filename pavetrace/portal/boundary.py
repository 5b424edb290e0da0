"""The edge of an operator's plants: which uploads are theirs, and whether new rows would reach past it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from ledger.decisions import read_decisions, withdrawn_uploads
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace.portal.accounts import Account
from pavetrace.portal.claims import Claim, ClaimBook, claims_of, folded, read_stored
from schemas.project import Project
from schemas.reading import ReadTable

Owners = dict[str, set[str | None]]  # the plants of each job or machine; None is work done with no plant
_ASK = "Take those rows out, or ask a manager to upload the file."


class Boundary:
    def __init__(self, account: Account, project: Project, store: Store, book: ClaimBook) -> None:
        self.account = account
        self.project = project
        self._store = store
        self._book = book

    @property
    def plants(self) -> list[str]:
        return [plant for plant in self.project.plants if self.account.has_plant(plant)]

    @cached_property
    def uploads(self) -> list[Upload]:
        """Those that the account may see: a file that holds any other plant's row is not among them."""
        if self.account.plants is None:
            return read_uploads(self._store)
        return [upload for upload, claims in self._claims.items() if all(map(self._is_at_own_plant, claims))]

    @cached_property
    def withdrawn(self) -> set[int | None]:
        return withdrawn_uploads(read_decisions(self._store))

    def may_revise(self, upload: Upload) -> bool:
        """Whether withdrawing or replacing it could change nothing at another plant."""
        return self.account.plants is None or not any(self._crossings(self._claims[upload]))

    def has_all_of_job(self, job: str | None) -> bool:
        if self.account.plants is None or job is None:
            return True
        return self._has_all(self._job_users.get(folded(job), set()) - {None})

    def objections(self, tables: list[ReadTable], path: str, plant: str | None) -> list[str]:
        """Why the account may not submit a file. They quote the file, and nothing of the other plant."""
        if self.account.plants is None:
            return []
        found = list(self._crossings(claims_of(tables, plant)))
        paths = {path, *(table.file for table in tables)}
        for upload, claims in self._claims.items():
            if paths & {upload.file, *(claim.file for claim in claims)} and not self.may_revise(upload):
                found.append("An earlier file of this name also holds another plant's records. Rename yours.")
        return list(dict.fromkeys(found))

    def allows_rereading(self, changed: Project, plant: str | None) -> bool:
        """A column mapping also applies to the plant's earlier files; with no plant, to all."""
        if self.account.plants is None or plant is None:
            return self.account.plants is None
        for upload in self._claims:
            if upload.plant == plant or upload.file.casefold().startswith(f"{plant.casefold()}/"):
                before, after = (read_stored(self._store, upload, project) for project in (self.project, changed))
                if before != after and (
                    not self.may_revise(upload)
                    or any(self._crossings(claims_of(after, upload.plant)))
                    or holds_every_plant(after) > holds_every_plant(before)
                ):
                    return False
        return True

    def _crossings(self, claims: Iterable[Claim]) -> Iterator[str]:
        for claim in claims:
            if not self._is_at_own_plant(claim):
                where = f'are for plant "{claim.plant}", which is not one of yours' if claim.plant else "have no plant"
                yield f"Some rows {where}. {_ASK}"
            elif claim.job and not self._has_all(self._job_owners.get(claim.job, ())):
                yield f'Job "{claim.job}" does not belong to your plants. {_ASK}'
            elif claim.machine and not self._has_all(self._machine_owners(claim)):
                yield f'Machine "{claim.machine}" is also on record outside your plants. {_ASK}'

    def _is_at_own_plant(self, claim: Claim) -> bool:
        return self._has_all(self._plants_of(claim))

    def _plants_of(self, claim: Claim) -> set[str | None]:
        if claim.plant is None and claim.job and claim.kind not in ("jobs", "asphalt_usage"):
            return self._declared_jobs.get(claim.job, {None})
        return {claim.plant}

    def _has_all(self, plants: Iterable[str | None]) -> bool:
        return all(map(self.account.has_plant, plants))

    @cached_property
    def _claims(self) -> dict[Upload, list[Claim]]:
        return self._book.of(read_uploads(self._store), self.project)

    def _standing(self, *kinds: str) -> Iterator[tuple[Upload, Claim]]:
        for upload, claims in self._claims.items():
            if upload.number not in self.withdrawn:
                yield from ((upload, claim) for claim in claims if claim.kind in kinds)

    @cached_property
    def _declared_jobs(self) -> Owners:
        """The latest batch that declares a job says whose it is, unless that row may have been withdrawn."""
        decisions = read_decisions(self._store)
        with_withdrawals = {decision.upload for decision in decisions if decision.action in ("withdraw", "correct")}
        owners: Owners = {}
        batches: dict[str, int] = {}
        for upload, claim in self._standing("jobs"):
            job = claim.job or ""
            if batches.get(job) != upload.batch and upload.number not in with_withdrawals:
                owners[job] = set()
            owners.setdefault(job, set()).add(claim.plant)
            batches[job] = upload.batch
        return owners

    @cached_property
    def _job_users(self) -> Owners:
        used: Owners = defaultdict(set)
        for _, claim in self._standing("production", "manifests", "equipment_logs"):
            used[claim.job or ""].add(claim.plant)
        return used

    @cached_property
    def _job_owners(self) -> Owners:
        """A job that no jobs file declares belongs to the plants that have records of it."""
        return self._job_users | self._declared_jobs

    def _machine_owners(self, claim: Claim) -> set[str | None]:
        """A counter and the logs of one machine are set against each other, whatever plants they name."""
        owners = set(self._machines["hour_meters"].get(claim.machine or "", ()))
        if claim.kind == "hour_meters":
            owners |= self._machines["equipment_logs"].get(claim.machine or "", set())
        return owners

    @cached_property
    def _machines(self) -> dict[str | None, Owners]:
        owners: dict[str | None, Owners] = defaultdict(lambda: defaultdict(set))
        for _, claim in self._standing("hour_meters", "equipment_logs"):
            of_job = self._job_owners[claim.job] if claim.job else set()
            owners[claim.kind][claim.machine or ""] |= self._plants_of(claim) | of_job
        for name, machine in self.project.equipment.items():
            of_job = self._job_owners.get(folded(machine.job), {None}) if machine.job else set()
            owners["hour_meters"][folded(name)] |= of_job | ({machine.plant} if machine.plant else set())
        return owners


def holds_every_plant(tables: Iterable[ReadTable]) -> bool:
    """A blocking fault that belongs to no row has no plant either, so a run would hold all that it could touch."""
    return any(problem.severity == "block" and not problem.positions for table in tables for problem in table.problems)
