"""Settings of the interpreter, for the processes that Pavetrace starts itself."""

import gc
import sys


def tune_interpreter() -> None:
    # Importing Dagster and Great Expectations makes millions of objects, and no garbage worth looking for.
    gc.set_threshold(100_000)
    # A thread that comes back from a query waits this long for one that is busy in Python, hundreds of times a run.
    sys.setswitchinterval(0.0003)
