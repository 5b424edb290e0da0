"""Works assets out from their inputs' stored values. Dagster, `verify` and the tests all come here."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from assets.asset import Place, Work, make, set_constants
from assets.graph import define_macros, graph
from assets.inputs import Inputs
from assets.reporting.stage import PUBLISHED, run_of
from ledger.database import Database, connect, write_parquet
from ledger.files import digest_of
from ledger.runs import Run
from ledger.tables import Query
from ledger.values import Value, clear_value, keep_value, open_value, read_back
from schemas.errors import Refusal


class Build:
    def __init__(self, inputs: Inputs, place: Place) -> None:
        self.inputs, self.place, self.graph = inputs, place, graph()
        self.computed: list[str] = []  # the assets whose stored value would not do
        self._values: dict[str, Value] = {}
        self._current: set[str] = set()
        self._in_memory: set[str] = set()

    @cached_property
    def db(self) -> Database:
        self.place.cache.mkdir(parents=True, exist_ok=True)
        db = connect(spill=self.place.cache / "spill")
        define_macros(db)
        return db

    def through(self, key: str) -> Value:
        """The asset, after all that it rests on."""
        for each in self.graph.upstream(key):
            self.materialize(each)
        return self.materialize(key)

    def run(self) -> Run:
        """The finished run: published, where the place has a store."""
        self.through(PUBLISHED)
        return run_of(self.place)

    def materialize(self, key: str) -> Value:
        """One asset, from the values that its inputs have now. It is computed only if they or its code changed."""
        if key not in self._current:
            asset = self.graph.assets[key]
            if asset.publishes and (stale := self.out_of_date(key)):
                raise Refusal(f"Nothing was published, since these assets are out of date: {', '.join(stale)}.")
            made_from = self._made_from(key)
            value = None if asset.is_source or asset.publishes else self._stored(key)
            self._values[key] = value if value and value.made_from == made_from else self._compute(key, made_from)
            self._current.add(key)
        return self._values[key]

    def value(self, key: str) -> Value:
        value = self.materialize(key) if self.graph.assets[key].is_source else self._stored(key)
        if value is None:
            raise Refusal(f"The asset {key} has no stored value yet. Materialize it first, or run the whole job.")
        return value

    def out_of_date(self, key: str) -> list[str]:
        """Of the assets that this one rests on."""
        return [each for each in self.graph.upstream(key) if not self.is_current(each)]

    def is_current(self, key: str) -> bool:
        try:
            return key in self._current or self.value(key).made_from == self._made_from(key)
        except Refusal:
            return False

    def load(self, *tables: str) -> Database:
        """The database, once it has these stored tables."""
        for table in tables:
            if table not in self._in_memory:
                self.value(self.graph.owners[table]).load(self.db, table)
                set_constants(self.db, [table])
                self._in_memory.add(table)
        return self.db

    def close(self) -> None:
        if "db" in vars(self):
            self.db.close()
        shutil.rmtree(self.place.cache / "spill", ignore_errors=True)

    def _stored(self, key: str) -> Value | None:
        if key not in self._values and (value := open_value(self.place.cache, key, self.place.digests)):
            self._values[key] = value
        return self._values.get(key)

    def _made_from(self, key: str) -> str:
        versions = {table: self.value(self.graph.owners[table]).version_of(table) for table in self.graph.reads[key]}
        return digest_of([self.graph.code_version(key), versions])

    def _compute(self, key: str, made_from: str) -> Value:
        db = self.load(*self.graph.reads[key])
        work = Work(db, self.inputs, self.place, clear_value(self.place.cache, key))
        for part in self.graph.plans[key]:
            if part.makes[0] in self._in_memory:  # a view that another asset has read
                continue
            if isinstance(part, Query) and part.form == "file":
                work.files[part.name] = [work.folder / f"{part.name}.parquet"]
                write_parquet(db, part.sql, work.files[part.name][0])
                read_back(db, part.name, work.files[part.name])
            else:
                make(part, work)
            self._in_memory |= set(part.makes)
        self.computed.append(key)
        return keep_value(db, work.folder, made_from, self.graph.stored[key], work.files, self.place.digests)


@contextmanager
def open_build(inputs: Inputs, place: Place) -> Iterator[Build]:
    build = Build(inputs, place)
    try:
        yield build
    finally:
        build.close()


def calculate(inputs: Inputs, place: Place) -> Run:
    """The whole graph up to a finished run, in this process and without Dagster."""
    with open_build(inputs, place) as build:
        return build.run()
