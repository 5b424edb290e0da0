"""The portal's worker process. It takes orders, and reports on them, as lines of JSON."""

import gc
import json
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from assets.session import as_refusal
from ledger.store import Store
from pavetrace.portal import actions
from pavetrace.tuning import tune_interpreter


def package_path(store: Store, statement: str) -> Path:
    return store.out / "packages" / f"{statement}.zip"


def work(
    store: Store,
    action: str,
    arguments: dict[str, Any],
    progress: Callable[[str], None],
    release: Callable[[], None] = lambda: None,
) -> Any:
    return import_module(f"{actions.__name__}.{action}").perform(actions.Order(store, progress, release), **arguments)


def _carry_out(order: dict[str, Any], report: Callable[..., None]) -> None:
    try:
        result = work(
            Store.open(order["folder"]),
            order["action"],
            order["arguments"],
            lambda step: report(step=step),
            lambda: report(released=True),
        )
        report(ended=True, result=result)
    except Exception as error:
        refusal = as_refusal(error)
        if refusal is None:
            traceback.print_exc()
        failure = str(refusal or f"An internal error stopped the work: {error}")
        report(ended=True, failure=failure, is_spoilt=refusal is None)


def _listen(lines: Iterable[bytes], orders: SimpleQueue[dict[str, Any]]) -> None:
    for line in lines:
        orders.put(json.loads(line))
    os._exit(0)  # the portal has gone, and the store is safe against a kill at any point


def _free_memory() -> None:
    gc.collect()
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()


def main() -> None:
    tune_interpreter()
    orders: SimpleQueue[dict[str, Any]] = SimpleQueue()
    # The pipes move aside: whatever a library prints goes to standard error, and whatever it reads is empty.
    with os.fdopen(os.dup(1), "w", buffering=1) as reports, Path(os.devnull).open() as nothing:
        threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), orders), daemon=True).start()
        os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)

        def report(**fields: Any) -> None:
            reports.write(f"{json.dumps(fields, default=str)}\n")

        while True:
            _carry_out(orders.get(), report)
            if orders.empty():
                _free_memory()


if __name__ == "__main__":
    main()
