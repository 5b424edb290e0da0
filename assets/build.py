"""Works assets out from their inputs' stored values. Dagster, `verify` and the tests all come here."""

import shutil
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property

import duckdb

from assets.asset import Place, Work, make, set_constants
from assets.graph import define_macros, graph
from assets.inputs import Inputs
from assets.reporting.stage import PUBLISHED, run_of
from ledger.database import Database, connect, cursor_of, threads, write_parquet
from ledger.files import digest_of
from ledger.runs import Run
from ledger.tables import Query
from ledger.values import Value, clear_value, keep_value, open_value, read_back
from schemas.errors import Refusal

# Up to here a query's time is mostly planning, on one core. Past it, each wants all the cores and the memory.
_SIDE_BY_SIDE_BYTES = 200 << 20
_LARGE_AT_ONCE = 2  # so that a step in Python leaves no core idle


class Build:
    def __init__(self, inputs: Inputs, place: Place) -> None:
        self.inputs, self.place, self.graph = inputs, place, graph()
        self.computed: list[str] = []  # the assets whose stored value would not do
        self._values: dict[str, Value] = {}
        self._current: set[str] = set()
        self._in_memory: set[str] = set()
        self._loading = threading.RLock()
        self._started: dict[str, Future[Value]] = {}
        self._cursors: list[Database] = []
        self._is_closing = False
        is_small = sum(upload.size_bytes for upload in inputs.uploads) < _SIDE_BY_SIDE_BYTES
        at_once = 1 if threads() == 1 else len(self.graph.assets) if is_small else _LARGE_AT_ONCE
        self._pool = ThreadPoolExecutor(at_once, "assets")

    @cached_property
    def db(self) -> Database:
        self.place.cache.mkdir(parents=True, exist_ok=True)
        db = connect(spill=self.place.cache / "spill")
        define_macros(db)
        return db

    def start(self, keys: Iterable[str]) -> None:
        """Begin these in the background, each once those of them that it reads are done. `materialize` waits for it."""
        wanted = {*keys, *(key for key, asset in self.graph.assets.items() if asset.is_source)} - self._started.keys()
        for key, asset in self.graph.assets.items():
            if key in wanted and not asset.publishes:  # publishing is for the thread that has the project's lock
                earlier = [self._started[each] for each in self.graph.inputs[key] if each in self._started]
                self._started[key] = self._pool.submit(self._after, earlier, key)

    def through(self, key: str) -> Value:
        """The asset, after all that it rests on."""
        self.start(self.graph.upstream(key))
        for each in self.graph.upstream(key):
            self.materialize(each)
        return self.materialize(key)

    def run(self) -> Run:
        """The finished run: published, where the place has a store."""
        self.through(PUBLISHED)
        return run_of(self.place)

    def materialize(self, key: str) -> Value:
        """One asset, from the values that its inputs have now. It is computed only if they or its code changed."""
        return self._started[key].result() if key in self._started else self._after([], key)

    def _after(self, earlier: list[Future[Value]], key: str) -> Value:
        for future in earlier:
            future.result()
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
        """A connection of its own to the database, once that has these stored tables."""
        values = {table: self.value(self.graph.owners[table]) for table in tables}
        with self._loading:
            db = cursor_of(self.db)
            self._cursors.append(db)
            for table in (table for table in tables if table not in self._in_memory):
                values[table].load(db, table)
                self._in_memory.add(table)
        set_constants(db, tables)
        return db

    def close(self) -> None:
        """What is still under way is cut short, and leaves no value."""
        self._is_closing = True
        for db in self._cursors:
            with suppress(duckdb.Error):
                db.interrupt()
        self._pool.shutdown(cancel_futures=True)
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

    def _progress(self, text: str) -> None:
        if self._is_closing:  # so that Ctrl-C does not wait for a long step in Python
            raise InterruptedError
        self.place.progress(text)

    def _compute(self, key: str, made_from: str) -> Value:
        db = self.load(*self.graph.reads[key])
        work = Work(db, self.inputs, replace(self.place, progress=self._progress), clear_value(self.place.cache, key))
        for part in self.graph.plans[key]:
            if self._is_closing:
                raise InterruptedError
            if part.form == "view":
                with self._loading:  # another asset may read it too
                    if part.makes[0] not in self._in_memory:
                        make(part, work)
                        self._in_memory.update(part.makes)
            elif isinstance(part, Query) and part.form == "file":
                work.files[part.name] = [work.folder / f"{part.name}.parquet"]
                write_parquet(db, part.sql, work.files[part.name][0])
                read_back(db, part.name, work.files[part.name])
            else:
                make(part, work)
            self._in_memory.update(part.makes)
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
