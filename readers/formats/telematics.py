"""ISO 15143-3 (AEMP 2.0) fleet data, as XML or JSON, and its forerunner AEMP 1.2: lifetime hour counters."""

import json
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any
from urllib.parse import unquote

from readers import limits
from readers.formats.xml_tree import Node
from readers.grid import Grid, Unreadable, past_limit
from schemas.reading import Problem
from schemas.spellings.edition import revised

_HEADER = ("date", "equipment_id", "manufacturer", "model", "lifetime_hours")
_COUNTER = "cumulativeoperatinghours"


def is_telematics(root: Node) -> bool:
    return any(root.find("equipmentheader", _COUNTER))


def is_empty_page(root: Node, text: str) -> bool:
    """A page past the last, or a time series of something other than hours."""
    listed = re.search(r'(?i)"(equipment|cumulativeoperatinghours)"\s*:\s*(\[\s*\]|null)', text)
    paged = any(re.search("(?i)/(fleet|equipment)/", link.value("href")) for link in root.find("links"))
    only_a_cover = {child.name for child in root.children} - {"links", "version"} == {"snapshottime"}
    return bool(listed) or paged or only_a_cover or root.name.endswith("messages")


def _identity_in_links(root: Node) -> tuple[str, str, str]:
    """A time series names its machine only in its own address."""
    for link in root.find("links"):
        if path := re.search(
            r"(?i)/equipment/(?:id/|makemodelserial/)?(.+?)/cumulativeoperatinghours", link.value("href")
        ):
            *more, name = map(unquote, path[1].split("/"))
            make, model = more if len(more) == 2 else ("", "")
            return name, make, model
    return "", "", ""


def read_telematics(root: Node) -> Grid:
    machines = list(root.find("equipment")) or [root]
    stamps = [_stamp(counter) for counter in root.find(_COUNTER)]
    snapshot = _in_utc(_given(root, "snapshottime")) or max(filter(None, stamps), default="")
    records = []
    for machine in machines:
        header = machine.child("equipmentheader") or machine
        names = (header.value(name) for name in ("equipmentid", "serialnumber", "pin"))
        identity = (
            next(filter(None, names), ""),
            header.value("oemname") or header.value("make"),
            header.value("model"),
        )
        if revised() and not any(identity):
            identity = _identity_in_links(root)
        counters = [(node.line, _stamp(node) or snapshot, _hours(node)) for node in machine.find(_COUNTER)]
        for line, stamp, hours in counters or [(machine.line, snapshot, "")]:
            records.append((line, (stamp, *identity, hours)))
    if not snapshot and not any(cells[-1] for _, cells in records):
        records = []
    grid = Grid.of_records("hour_meters", _HEADER, records)
    if revised() and records and not any(cells[1] for _, cells in records):
        del grid.columns[1]  # so that it is asked for
    with_hours = sum(any(machine.find(_COUNTER)) for machine in machines)
    grid.notes.append(f"ISO 15143-3: {len(machines)} machines, {with_hours} with hours. Times are in UTC.")
    links = {link.value("rel").casefold(): link.value("href") for link in root.find("links")}
    if links.get("next") not in (None, "", links.get("self")):
        message = "This is one page of a longer fleet list. Upload the other pages too."
        grid.problems.append(Problem("more_pages", "warn", message))
    return grid


def _given(node: Node, name: str) -> str:
    """Vendors give a time as an attribute or as a child."""
    return node.attributes.get(name, "").strip() or node.value(name)


def _stamp(counter: Node) -> str:
    return _in_utc(_given(counter, "datetime"))


def _in_utc(stamp: str) -> str:
    try:
        moment = datetime.fromisoformat(stamp)
        return (moment.astimezone(UTC) if moment.tzinfo else moment).replace(tzinfo=None).isoformat(" ", "seconds")
    except (ValueError, OverflowError):
        return stamp


def _hours(counter: Node) -> str:
    text = counter.value("hour") or counter.value("hours") or counter.text.strip()
    number = r"(?:(\d{1,12}(?:\.\d+)?)%s)?"
    span = re.fullmatch(f"P{number % 'D'}T?{number % 'H'}{number % 'M'}{number % 'S'}", text, re.ASCII)
    if not (span and any(span.groups())):
        return text
    return repr(
        sum(float(part or 0) * size for part, size in zip(span.groups(), (24, 1, 1 / 60, 1 / 3600), strict=True))
    )


def parse_json(text: str) -> Node:
    """The standard's JSON has the XML's names."""
    try:
        data = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except RecursionError:
        raise past_limit("The JSON's nesting", limits.MAX_XML_DEPTH, "levels") from None
    except json.JSONDecodeError as error:
        raise Unreadable(f"The JSON is damaged or cut short ({error.msg}). Export it again.", error.lineno) from None
    nodes = _nodes("equipment" if isinstance(data, list) else "", data, _lines_of_objects(text), 0)
    root = nodes[0] if isinstance(data, dict) else Node("", 1, children=nodes)
    return root.child("fleet") or root


def _lines_of_objects(text: str) -> Iterator[int]:
    line = 1
    for token in re.finditer(r'"(?:[^"\\]|\\.)*"|[{\n]', text):
        line += token[0] == "\n"
        if token[0] == "{":
            yield line


def _nodes(name: str, data: Any, openings: Iterator[int], depth: int) -> list[Node]:
    if depth > limits.MAX_XML_DEPTH:
        raise past_limit("The JSON's nesting", limits.MAX_XML_DEPTH, "levels")
    if isinstance(data, list):
        return [node for item in data for node in _nodes(name, item, openings, depth + 1)]
    if not isinstance(data, dict):
        return [] if data is None else [Node(name, 1, text=str(data))]
    line = next(openings, 1)
    children = [node for key, item in data.items() for node in _nodes(key.casefold(), item, openings, depth + 1)]
    return [Node(name, line, children=children)]
