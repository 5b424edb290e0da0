"""Tells people of what needs them: once for each event, on each channel that is set."""

import json
import os
import time
import uuid
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledger.files import to_json, write_atomically
from ledger.history import STOPPED as STOPPED
from ledger.history import read_history
from ledger.runs import last_run
from ledger.store import Store
from schemas.errors import Refusal

if TYPE_CHECKING:
    from pipelines.channels import Send

_HEADINGS = {"run_failed": "failed run", "hold": "new hold", "upload_overdue": "overdue upload"}
_TOLD_RULES = {  # warnings that are news too, each with its type of event
    "upload_overdue": "upload_overdue",
    "air_permit_limit": "permit_warning",
    "air_rolling_limit": "permit_warning",
}
_EVENTS_LISTED = 20
_TRIED_FOR_SECONDS = 7 * 24 * 3600


@dataclass(frozen=True)
class Event:
    type: str
    id: str
    message: str
    addresses: tuple[str, ...] = ()  # for e-mail; with none, it goes to `notify`

    @property
    def heading(self) -> str:
        return _HEADINGS.get(self.type, self.type.replace("_", " "))


def has_channels() -> bool:
    return any(name.startswith(("PAVETRACE_SMTP_", "PAVETRACE_WEBHOOK_")) for name in os.environ)


def post_notice(store: Store, event_type: str, message: str, addresses: tuple[str, ...]) -> None:
    """Leaves it for `send_notices`. What follows from the last run's findings and the history needs no posting."""
    from pipelines.settings import service_folder

    name = f"{time.time_ns()}-{uuid.uuid4().hex[:8]}.json"
    write_atomically(service_folder(store) / "outbox" / name, to_json([event_type, message, addresses]))


def send_notices(store: Store, log: Callable[[str], None]) -> None:
    """Never raises. What could not be sent is tried again after the next run."""
    if not has_channels():
        return
    try:
        with store.lock("notices"):
            _send_new(store, log)
    except Exception as error:
        log(f"Notices could not be sent: {error}")


def undelivered(store: Store) -> list[str]:
    """Why the last notice did not go, for each channel where it did not."""
    return [state["failure"] for state in _read_state(store).values() if state["failure"]]


def _send_new(store: Store, log: Callable[[str], None]) -> None:
    from pipelines.channels import MAIL, channels
    from pipelines.settings import served, service_folder

    project, state = served(store), _read_state(store)
    posted = dict(_posted_events(service_folder(store) / "outbox"))
    events, untold = [*_standing_events(store), *posted.values()], set()
    open_channels = channels(project.service, any(event.addresses for event in events))
    for name, send in open_channels.items():
        # A mark is an event's id and, for e-mail, one recipient. An id alone stands for them all.
        marks = {
            f"{event.id} {recipient}".strip(): (event, recipient)
            for event in events
            for recipient in ((event.addresses or project.service.notify) if name == MAIL else ("",))
        }
        before = set(state[name]["told"]) if name in state else set()
        due = {mark: pair for mark, pair in marks.items() if not {mark, pair[0].id} & before}
        missed, cause = _deliver(send, project.name, list(due.values()))
        failure = cause and f"The {name} notice could not be sent: {cause}. It is tried again after the next run."
        if failure:
            log(failure)
        untold |= {event for event, _ in missed}
        # An event that has passed is forgotten, so that it is news again if it comes back.
        state[name] = {"told": sorted(mark for mark, pair in marks.items() if pair not in missed), "failure": failure}
        write_atomically(service_folder(store) / "notices.json", to_json(state))
    for path, event in posted.items():
        if event not in untold or time.time() - path.stat().st_mtime > _TRIED_FOR_SECONDS:
            path.unlink()


def _deliver(send: "Send", project: str, due: list[tuple[Event, str]]) -> tuple[set[tuple[Event, str]], str]:
    """One message for those who are due the same events. Returns what did not arrive, and why."""
    from pipelines.channels import explain

    events_of, recipients_of = defaultdict(list), defaultdict(list)
    for event, recipient in due:
        events_of[recipient].append(event)
    for recipient, theirs in events_of.items():
        recipients_of[tuple(theirs)].append(recipient)
    missed, causes = set(), []
    for events, recipients in recipients_of.items():
        listed = [{"type": event.type, "id": event.id, "message": event.message} for event in events]
        subject, data = f"{project}: {_tally(events)}", {"project": project, "events": listed}
        try:
            refused = send(tuple(recipients), subject, _text(events), data)
            causes += [f"the server answered {code} for {recipient}" for recipient, code in refused.items()]
        except Exception as error:
            refused = dict.fromkeys(recipients, 0)
            causes.append(explain(error))
        missed |= {(event, recipient) for event in events for recipient in refused}
    return missed, "; ".join(dict.fromkeys(causes))


def _posted_events(outbox: Path) -> Iterator[tuple[Path, Event]]:
    for path in sorted(outbox.glob("*.json")):
        with suppress(ValueError, TypeError):
            event_type, message, addresses = json.loads(path.read_bytes())
            yield path, Event(event_type, f"notice-{path.stem}", message, tuple(addresses))


def _standing_events(store: Store) -> list[Event]:
    history = read_history(store)
    failures = takewhile(lambda entry: entry["outcome"] == "failed", history)
    events = [
        Event("run_failed", f"run-{len(history) - age}", f"{entry['at']} ({entry['trigger']}): {entry['message']}")
        for age, entry in enumerate(failures)
    ]
    for finding in _last_findings(store):
        place = ", ".join(filter(None, (finding["file"], finding["row"] and f"row {finding['row']}")))
        message = f"{place}: {finding['message']}" if place else finding["message"]
        if finding["rule"] in _TOLD_RULES and not finding["waived"]:
            events.append(Event(_TOLD_RULES[finding["rule"]], finding["id"], message))
        elif finding["severity"] == "block":
            events.append(Event("hold", finding["id"], message))
    return events


def _last_findings(store: Store) -> list[dict[str, Any]]:
    with suppress(Refusal):  # no results, or damaged ones, must not stop the news of a failure
        return list(last_run(store).results["findings"])
    return []


def _tally(events: tuple[Event, ...]) -> str:
    counts = Counter(event.heading for event in events)
    return ", ".join(f"{count} {heading if count == 1 else _plural(heading)}" for heading, count in counts.items())


def _plural(noun: str) -> str:
    return f"{noun[:-1]}ies" if noun.endswith("ry") else f"{noun}s"


def _text(events: tuple[Event, ...]) -> str:
    lines = [f"{event.heading.capitalize()}: {event.message}" for event in events[:_EVENTS_LISTED]]
    if len(events) > _EVENTS_LISTED:
        lines.append(f"The portal lists {len(events) - _EVENTS_LISTED:,} more.")
    return "\n\n".join(lines)


def _read_state(store: Store) -> dict[str, dict[str, Any]]:
    try:
        return dict(json.loads((store.folder / "service" / "notices.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
