"""Small projects for tests, computed in process: no Dagster and no reports."""

import csv
import io
import shutil
from datetime import date
from pathlib import Path

from assets.asset import Place
from assets.build import calculate, open_build
from assets.ingest.inbox import take_in
from assets.inputs import Inputs
from ledger.files import Digests
from ledger.store import Store

CASES = Path(__file__).parent / "cases"
TODAY = date(2026, 6, 15)


class Site:
    """A project folder to edit and compute. Rows are numbered as in an editor: the first record is row 2."""

    def __init__(self, folder, case=None):
        self.folder = Path(folder)
        if case:
            shutil.copytree(CASES / case, self.folder, dirs_exist_ok=True)
        (self.folder / "inbox").mkdir(parents=True, exist_ok=True)

    @property
    def store(self):
        return Store.open(self.folder)

    def settings(self, top="", end="", replace=None):
        """Add keys above the project file's first table or after its last, or replace some of its text."""
        path = self.folder / "pavetrace.toml"
        text = path.read_text() if path.exists() else 'name = "Made up"\ncode = "T"\n'
        for old, new in (replace or {}).items():
            assert old in text
            text = text.replace(old, new)
        path.write_text(f"{top}\n{text}\n{end}\n")
        return self

    def write(self, file, text):
        path = self.folder / "inbox" / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return self

    def rows(self, file):
        return list(csv.DictReader(io.StringIO((self.folder / "inbox" / file).read_text())))

    def save(self, file, rows):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return self.write(file, text.getvalue())

    def edit(self, file, row, **cells):
        rows = self.rows(file)
        rows[row - 2] |= cells
        return self.save(file, rows)

    def add(self, file, **cells):
        return self.save(file, [*self.rows(file), cells])

    def drop(self, file, *numbers):
        """Remove these rows, or with none given, the file."""
        if not numbers:
            (self.folder / "inbox" / file).unlink()
            return self
        return self.save(file, [row for number, row in enumerate(self.rows(file), 2) if number not in numbers])

    def upload(self):
        """Take in the inbox as one batch, and compute nothing."""
        with self.store.lock():
            take_in(self.store, Digests())
        return self

    def run(self, as_of=TODAY):
        """Take in the inbox, compute and publish. Returns the run."""
        store = self.store
        with store.lock():
            inputs = Inputs.of(store, as_of, take_in(store, Digests()).refused)
            return calculate(inputs, Place(store.cache, store))

    def priced(self):
        """The ledger's totals alone, for a third of the work: no checks, and nothing published."""
        store = self.upload().store
        with store.lock(), open_build(Inputs.of(store, TODAY), Place(store.cache)) as build:
            build.through("ledger_totals")
            return build.load("line_totals").sql("from line_totals").to_arrow_table()

    def compute(self, as_of=TODAY):
        return self.run(as_of).results


def creditable_t(results):
    return sum(month["creditable_t"] for month in results["months"])


def reduction_t(results):
    return sum(month["reduction_t"] for month in results["months"])


def found(results, rule=None, severity=None):
    return [f for f in results["findings"] if rule in (None, f["rule"]) and severity in (None, f["severity"])]


def held(results):
    return {unit["credit_unit"] for unit in results["units"] if unit["held"]}
