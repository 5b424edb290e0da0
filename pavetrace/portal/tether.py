"""Runs a command, and ends its process group when standard input closes: so no child outlives a killed portal."""

import os
import signal
import sys
import threading
import time
from importlib.metadata import entry_points

from pavetrace.portal.processes import signal_group

_GRACE_SECONDS = 10


def _end_with_parent(pipe: int) -> None:
    os.read(pipe, 1)
    signal_group(os.getpid(), signal.SIGTERM)
    if sys.platform != "win32":
        time.sleep(_GRACE_SECONDS)
        signal_group(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, args=(os.dup(0),), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, a read of standard input blocks imports
    signal.signal(signal.SIGINT, signal.default_int_handler)  # Dagster copies it to SIGTERM, even where it is ignored
    sys.argv = sys.argv[1:]
    entry_points(group="console_scripts")[sys.argv[0]].load()()
