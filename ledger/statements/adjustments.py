"""The changes to months that were closed before: what caused each, and how much of it counts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import fsum
from pathlib import Path
from typing import Any

from ledger.database import Database, fetch, load_rows
from ledger.decisions import Decision, awaits_approval, standing
from ledger.runs import Run
from ledger.statements.allocation import Lot
from ledger.statements.chain import Statement, name_of
from ledger.statements.rises import DUST_KG, Account, Doubt, Unit, open_accounts, weigh
from ledger.statements.serials import KG_PER_T
from ledger.statements.shape import Adjustment, Cause, ChangedValue, Reason, Rise
from ledger.statements.values import changed_values
from ledger.tables import make_tables

SQL = Path(__file__).parent / "sql" / "adjustments"
RISE_RULE, RISE_FINDING = "closed_months_rose", "rise"
_DECISIONS = dict.fromkeys(("position", "upload", "row"), "integer") | {"action": "varchar", "finding": "varchar"}


class Adjustments:
    def __init__(
        self,
        db: Database,
        run: Run,
        previous: Statement | None,
        lots: Sequence[Lot],
        holds: Mapping[tuple[str, str], list[str]],
        assume_reason: bool,
    ) -> None:
        self._db, self._run, self._previous = db, run, previous
        self._name = name_of(previous.number + 1 if previous else 1)
        self._decisions = _in_force(run.inputs["decisions"])
        self._before: Mapping[str, Any] = previous.data if previous else {}
        self._releasable_kg: dict[Unit, float] = {
            (unit["method"], unit["credit_unit"]): max(unit.get("releasable_t", unit["held_t"]), 0) * KG_PER_T
            for unit in self._before.get("left_held", [])
        }
        self._holds = holds
        self.accounts = open_accounts(previous.allocation["lots"] if previous else [], lots)
        rose = any(each.entered and each.change_kg > DUST_KG for each in self.accounts)
        self._explained = self._reasons_on_record() if rose else {}
        moved = {self._id(row): row["moved_kg"] for row in self._query("from moved")} if rose else {}
        weigh(self.accounts, self._releasable_kg, moved, self._explained)
        waiting = [account for account in self.accounts if account.outcome == "waiting"]
        self.doubt = Doubt(waiting, self._before.get("unasked_t", 0.0) * KG_PER_T)
        self.reason = self._reason_for_the_doubt()
        self.unasked_t = self.doubt.settle(assume_reason or self.reason is not None) / KG_PER_T

    @cached_property
    def changed_values(self) -> list[ChangedValue]:
        return changed_values(self._db, self._previous.run, self._run) if self._previous else []

    @cached_property
    def counted(self) -> list[Adjustment]:
        """What enters the net."""
        entered = any(account.entered for account in self.accounts)
        verdicts = {self._id(row): row["verdict"] for row in self._query("from adjusted")} if entered else {}
        return [
            Adjustment(
                method=account.method,
                vintage=account.vintage,
                credit_unit=account.credit_unit,
                change_t=account.counted_kg / KG_PER_T,
                reason=verdicts.get(account.entered["id"] if account.entered else "")
                or ("late_data" if self._causes_of(account) else "recalculated"),
                causes=self._causes_of(account),
            )
            for account in self.accounts
            if not account.is_undone and (account.counted_kg or not account.waiting_kg)
        ]

    @cached_property
    def rises(self) -> list[Rise]:
        return [
            Rise(
                method=account.method,
                vintage=account.vintage,
                credit_unit=account.credit_unit,
                rise_t=account.change_kg / KG_PER_T,
                waiting_t=account.waiting_kg / KG_PER_T,
                outcome=account.outcome,
                reasons=self._reasons_of(account),
                causes=self._causes_of(account),
            )
            for account in self.accounts
            if account.change_kg > DUST_KG
        ]

    def releasable_kg(self, unit: Unit, held_kg: float, newly_held_kg: float) -> float:
        """What a held unit may bring with no reason. Its closed months cannot grow unseen while it is held."""
        own = self._accounts_by_unit[unit]
        owed_kg = self._releasable_kg.get(unit, 0) + newly_held_kg - fsum(each.counted_kg for each in own)
        return max(min(owed_kg, held_kg + fsum(each.waiting_kg for each in own)), 0.0)

    @cached_property
    def _accounts_by_unit(self) -> dict[Unit, list[Account]]:
        accounts: dict[Unit, list[Account]] = defaultdict(list)
        for account in self.accounts:
            accounts[account.unit] += [account] if account.kind == "adjustment" else []
        return accounts

    def _reason_for_the_doubt(self) -> Reason | None:
        """A reason is for the very rises that were shown, and one statement uses it up."""
        wanted, used = ("waive", RISE_FINDING, self.doubt.fingerprint), _in_force(self._before.get("decisions", []))
        fresh = (decision for number, decision in self._decisions.items() if number not in used)
        return next((_reason(each) for each in fresh if (each.action, each.finding, each.fingerprint) == wanted), None)

    def _reasons_on_record(self) -> dict[str, list[Reason]]:
        """Rows explain a rise only where nothing else has changed."""
        if self.changed_values or self._before["software"]["sha256"] != self._run.inputs["software_sha256"]:
            return {}
        return {
            self._id(row): [_reason(self._decisions[position]) for position in row["positions"]]
            for row in self._query("from explained")
        }

    def _reasons_of(self, account: Account) -> list[Reason]:
        on_record = self._explained.get(account.entered["id"], []) if account.entered else []
        return on_record + (
            [self.reason] if self.reason and account.outcome == "explained" and account.doubt_kg else []
        )

    def _causes_of(self, account: Account) -> list[Cause]:
        waited = self._waited.get((account.method, account.vintage, account.credit_unit), [])
        entered = self._causes[account.entered["id"]] if account.entered else []
        return waited + [cause for cause in entered if cause not in waited]

    @cached_property
    def _waited(self) -> dict[tuple[str, int, str | None], list[Cause]]:
        rises = (rise for rise in self._before.get("rises", []) if rise["outcome"] == "waiting")
        return {(rise["method"], rise["vintage"], rise["credit_unit"]): rise["causes"] for rise in rises}

    @cached_property
    def _causes(self) -> dict[str, list[Any]]:
        causes = defaultdict(list)
        for cause in self._query("from cause_spans order by lot, file, sheet, row, change, sha256"):
            causes[self._id(cause)].append(cause)
        return causes

    def _id(self, row: dict[str, Any]) -> str:
        return f"{self._name}/{row.pop('lot')}"

    def _query(self, sql: str) -> list[dict[str, Any]]:
        return fetch(self._with_causes, sql)

    @cached_property
    def _with_causes(self) -> Database:
        columns = ("method", "credit_unit", "id")
        holds = (dict(zip(columns, (*unit, id_), strict=True)) for unit, ids in self._holds.items() for id_ in ids)
        load_rows(self._db, "holds", dict.fromkeys(columns, "varchar"), holds)
        decisions = (vars(decision) | {"position": number} for number, decision in self._decisions.items())
        load_rows(self._db, "decisions", _DECISIONS, decisions)
        make_tables(self._db, SQL, [name for (name,) in self._db.execute("show tables").fetchall()])
        return self._db


def _in_force(journal: Sequence[dict[str, Any]]) -> dict[int, Decision]:
    decisions = standing(Decision(**entry) for entry in journal)
    return {number: decision for number, decision in decisions.items() if not awaits_approval(decision)}


def _reason(decision: Decision) -> Reason:
    return Reason(user=decision.user, decided_at=decision.decided_at, reason=decision.reason)
