"""A notice for a role or a person. An account that is named by an e-mail address is written to at that address."""

import re
import sys
import threading
from functools import partial

from ledger.store import Store
from pipelines.notices import has_channels, post_notice, send_notices
from schemas.errors import Refusal


def notify(
    store: Store,
    event_type: str,
    message: str,
    *,
    role: str | None = None,
    person: str | None = None,
    plant: str | None = None,
) -> threading.Thread | None:
    """Never raises, and sends on the thread that it returns. `plant` narrows a role to those who have that plant."""
    if not has_channels():
        return None
    log = partial(print, file=sys.stderr)
    try:
        addressee = person or f"the {role or 'manager'}s{f' of {plant}' if plant else ''}"
        post_notice(store, event_type, f"For {addressee}. {message}", _addresses(store, role, person, plant))
    except (OSError, Refusal) as fault:
        log(f"A notice could not be kept: {fault}")
        return None
    sending = threading.Thread(target=send_notices, args=(store, log), name="notices")
    sending.start()
    return sending


def _addresses(store: Store, role: str | None, person: str | None, plant: str | None) -> tuple[str, ...]:
    """The project's `notify` list stands for its managers, and passes word to whoever has no address."""
    from pavetrace.portal.accounts import Accounts
    from pipelines.settings import served

    names = [
        account.name
        for account in Accounts(store).all()
        if account.name.lower() == (person or "").lower()
        or (account.role == role and (plant is None or account.has_plant(plant)))
    ]
    addresses = [name for name in names if re.fullmatch(r"[^@]+@[^@]+\.[^@]+", name)]
    if role == "manager" or not addresses:
        addresses += served(store).service.notify
    return tuple(dict.fromkeys(addresses))
