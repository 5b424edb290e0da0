"""Great Expectations, in this process or in a second one. It imports nothing of Pavetrace's, so that it starts at once.

Loading the library takes as long as the rest of a small run, and holds the interpreter's lock throughout.
"""

import atexit
import gc
import json
import logging
import os
import pickle
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from functools import cache
from importlib.util import LazyLoader, find_spec, module_from_spec
from typing import Any

Json = dict[str, Any]
Expectation = tuple[str, Json]  # a class in great_expectations.expectations, and its arguments
Verdicts = tuple[dict[int, list[int]], Json]

# The library's context is global to the process, and the portal checks files on several threads.
_ONE_AT_A_TIME = threading.Lock()
_beside: list[subprocess.Popen[bytes]] = []


def load_beside() -> None:
    """From now on suites run in a second process, which loads while this one works. It ends with this one."""
    with _ONE_AT_A_TIME, suppress(OSError):
        if not _beside and "great_expectations" not in sys.modules and (os.cpu_count() or 1) > 1:
            pipe, command = subprocess.PIPE, [sys.executable, "-P", __file__]
            _beside.append(subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL))
            atexit.register(dismiss)


def run_suite(name: str, suite: list[Expectation], chosen: list[int], table: Any) -> Verdicts:
    """Gives the Arrow table's unexpected rows for each chosen expectation that failed, and the library's own JSON."""
    with _ONE_AT_A_TIME:
        for process in _beside:
            try:
                assert process.stdin and process.stdout
                pickle.dump((name, suite, chosen, table), process.stdin)
                process.stdin.flush()
                verdicts: Verdicts = pickle.load(process.stdout)
                return verdicts
            except BaseException as error:  # half an exchange cannot be taken up again
                dismiss()
                if not isinstance(error, Exception):
                    raise
        return _run(name, suite, chosen, table)


def dismiss() -> None:
    while _beside:
        with suppress(OSError), _beside.pop() as process:
            process.kill()


def _run(name: str, suite: list[Expectation], chosen: list[int], table: Any) -> Verdicts:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        gx, frames = _context()
        batch = frames.get_batch({"dataframe": table.to_pandas(date_as_object=False)})
        expectations = [_expectation(suite, at) for at in chosen]
        validation = batch.validate(gx.ExpectationSuite(name, expectations), result_format="BOOLEAN_ONLY")
        if len(validation.results) != len(chosen):
            raise RuntimeError(f"Great Expectations ran {len(validation.results)} of {len(chosen)} checks on {name}")
        failures = {}
        for outcome in (outcome for outcome in validation.results if not outcome.success):
            at = outcome.expectation_config.meta["at"]
            in_full = batch.validate(_expectation(suite, at), result_format="COMPLETE")
            failures[at] = in_full.result.get("unexpected_index_list")
            if not failures[at]:
                raise RuntimeError(f"The check {suite[at]} on {name} crashed: {outcome.exception_info}")
        own = {"meta": {"great_expectations_version": gx.__version__}, "suite": _described(name, json.dumps(suite))}
        return failures, validation.to_json_dict() | own


def _expectation(suite: list[Expectation], at: int) -> Any:
    kind, arguments = suite[at]
    return getattr(_context()[0].expectations, kind)(meta={"at": at}, **arguments)


@cache
def _described(name: str, suite_json: str) -> Json:
    suite = json.loads(suite_json)
    return dict(
        _context()[0].ExpectationSuite(name, [_expectation(suite, at) for at in range(len(suite))]).to_json_dict()
    )


@cache
def _context() -> tuple[Any, Any]:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    _defer_statistics()
    import great_expectations as gx
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    asset = gx.get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("uploads")
    return gx, asset.add_dataframe_asset("records").add_batch_definition_whole_dataframe("frame")


def _defer_statistics() -> None:
    """A quarter of the library's loading is scipy.stats, which no check here uses. It now loads when first used."""
    if "scipy.stats" not in sys.modules and (spec := find_spec("scipy.stats")) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        vars(sys.modules["scipy"])["stats"] = sys.modules[spec.name] = module = module_from_spec(spec)
        spec.loader.exec_module(module)


def _serve() -> None:
    """Any error ends the process, and the caller meets it again in its own."""
    with os.fdopen(os.dup(1), "wb") as replies:
        os.dup2(2, 1)
        gc.disable()
        # The library loads this if it is installed, and frames need none of it.
        sys.modules["sqlalchemy"] = None  # type: ignore[assignment]
        _context()
        gc.freeze()
        gc.enable()
        while True:
            pickle.dump(_run(*pickle.load(sys.stdin.buffer)), replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
