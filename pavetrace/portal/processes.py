"""The portal's child processes. Each leads a group of its own: Ctrl-C spares it, and `end` reaches all it started."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import Any

Process = subprocess.Popen[bytes]


def start_module(module: str, *arguments: str, **options: Any) -> Process:
    """Its standard input is a pipe that closes when the portal ends, however it ends."""
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options["start_new_session"] = True
    return subprocess.Popen([sys.executable, "-P", "-m", module, *arguments], stdin=subprocess.PIPE, **options)


def end(process: Process, grace_seconds: float) -> None:
    """Asks, then kills: a child may be ignoring the first signal."""
    if signal_group(process.pid, signal.SIGTERM) and sys.platform != "win32":
        deadline = time.monotonic() + grace_seconds
        while process.poll() is None or signal_group(process.pid, 0):
            if time.monotonic() > deadline:
                signal_group(process.pid, signal.SIGKILL)
                break
            time.sleep(0.02)
    process.wait()
    if process.stdin:
        with suppress(OSError):
            process.stdin.close()


def signal_group(leader: int, number: int) -> bool:
    """False once the whole group has gone. Windows has no signals, so there the group is killed outright."""
    if sys.platform == "win32":
        return not subprocess.run(["taskkill", "/F", "/T", "/PID", str(leader)], capture_output=True).returncode
    try:
        os.killpg(leader, number)
    except (ProcessLookupError, PermissionError):
        return False
    return True
