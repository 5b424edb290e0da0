"""What the portal's worker can do. Each module is one action: `tasks.start("close", through=...)` calls
`close.perform(order, through=...)`. Arguments and results are JSON, and a `Refusal` is shown to whoever waits."""

from collections.abc import Callable
from dataclasses import dataclass

from ledger.store import Store


@dataclass(frozen=True)
class Order:
    store: Store
    progress: Callable[[str], None]
    release: Callable[[], None]  # ends the wait early, where the rest of the work is of no use to who waits
