"""The entries of a Green Button feed, joined by their links into channels of readings."""

import re
from dataclasses import dataclass, field

from readers.formats.xml_tree import Node
from schemas.spellings.edition import revised

SUMMARIES = ("usagesummary", "electricpowerusagesummary")
RESOURCES = ("usagepoint", "meterreading", "readingtype", "intervalblock", "localtimeparameters", *SUMMARIES)
_TELLING = (
    *("uom", "poweroftenmultiplier", "flowdirection", "commodity", "accumulationbehaviour", "intervallength"),
    *("defaultquality", "tou", "consumptiontier", "cpp"),
)


@dataclass(frozen=True, eq=False)
class Entry:
    node: Node
    order: int
    address: str
    parent: str
    related: tuple[str, ...]

    def owns(self, other: "Entry") -> bool:
        below = bool(self.address) and other.address.startswith(self.address + "/")
        return below or bool({other.address, other.parent} & set(self.related))


@dataclass
class Channel:
    """One series of one meter: energy delivered, say, or energy exported."""

    reading_type: Node | None
    readings: list[Node] = field(default_factory=list)


@dataclass
class UsagePoint:
    entry: Entry | None
    meter: str
    channels: dict[tuple[str, ...], Channel] = field(default_factory=dict)
    summaries: list[Node] = field(default_factory=list)
    time_parameters: Node | None = None


def usage_points(root: Node) -> list[UsagePoint]:
    entries = _entries(root)
    named = {name: [entry for entry in entries if entry.node.name == name] for name in RESOURCES}
    points: dict[str, UsagePoint] = {}

    def point_of(entry: Entry) -> UsagePoint:
        owner = _owner(entry, named["usagepoint"])
        meter = _meter_name((owner or entry).address) or (f"usage point {owner.order}" if owner else "")
        if meter not in points:
            zone = _linked(owner or entry, named["localtimeparameters"]) or next(
                iter(named["localtimeparameters"]), None
            )
            points[meter] = UsagePoint(owner, meter, time_parameters=zone.node if zone else None)
        return points[meter]

    for entry in entries:
        if entry.node.name in SUMMARIES:
            point_of(entry).summaries.append(entry.node)
        elif entry.node.name == "intervalblock":
            series = _owner(entry, named["meterreading"])
            kind = _reading_type(series or entry, named["readingtype"])
            # Some utilities repeat a channel's entries for every day, so a channel is known by what it measures.
            telling = (*_TELLING, "kind", "dataqualifier") if revised() else _TELLING
            measures = tuple(kind.value(name) for name in telling) if kind else ()
            if revised():
                _fill_periods(entry.node, kind)
            channel = point_of(series or entry).channels.setdefault(measures, Channel(kind))
            channel.readings += entry.node.find("intervalreading")
    return list(points.values())


def _fill_periods(block: Node, kind: Node | None) -> None:
    """A reading with no time period follows the one before it, from its block's start, at the channel's length."""
    readings = list(block.find("intervalreading"))
    start, whole, length = block.value("interval", "start"), block.value("interval", "duration"), ""
    if kind and _is_count(kind.value("intervallength")) and int(kind.value("intervallength")):
        length = kind.value("intervallength")
    elif _is_count(whole) and readings:
        length = str(int(whole) // len(readings))
    for reading in readings:
        if (period := reading.child("timeperiod")) is None:
            reading.children.append(period := Node("timeperiod", reading.line))
        for name, text in (("start", start), ("duration", length)):
            if period.child(name) is None:
                period.children.append(Node(name, reading.line, text=text))
        parts = period.value("start"), period.value("duration")
        start = str(sum(map(int, parts))) if all(map(_is_count, parts)) else ""


def _is_count(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,15}", text))


def _entries(root: Node) -> list[Entry]:
    entries: list[Entry] = []
    for element in list(root.find("entry")) or [root]:
        links = [
            (link.attributes.get("rel"), link.attributes.get("href", "").strip().rstrip("/"))
            for link in element.find("link")
        ]
        related = tuple(href for relation, href in links if relation == "related" and href)
        for node in element.find(*RESOURCES):
            entries.append(Entry(node, len(entries), dict(links).get("self", ""), dict(links).get("up", ""), related))
    return entries


def _nearest(entry: Entry, candidates: list[Entry]) -> Entry | None:
    """Where links collide or are absent, an entry belongs to the last candidate before it."""
    before = [candidate for candidate in candidates if candidate.order < entry.order]
    return before[-1] if before else next(iter(candidates), None)


def _owner(entry: Entry, candidates: list[Entry]) -> Entry | None:
    return _nearest(entry, [candidate for candidate in candidates if candidate.owns(entry)] or candidates)


def _linked(entry: Entry, candidates: list[Entry]) -> Entry | None:
    def tail(address: str) -> list[str]:  # one link may be relative and the other absolute
        return address.split("/")[-2:]

    tails = [tail(address) for address in entry.related]
    return _nearest(entry, [other for other in candidates if tail(other.address) in tails or entry.owns(other)])


def _reading_type(series: Entry, candidates: list[Entry]) -> Node | None:
    """Never a guess among several: the wrong one would turn Wh into therms."""
    found = _linked(series, candidates) or (candidates[0] if len(candidates) == 1 else None)
    return found.node if found else None


def _meter_name(address: str) -> str:
    """The usage point's identifier; with its account's, where it is only a serial number such as 01."""
    match = re.search(r"(?:([^/]+)/)?UsagePoint/([^/]+)", address, re.IGNORECASE)
    if not match:
        return ""
    telling = len(re.findall(r"\d", match[2])) >= 5 or not match[1]
    return match[2] if telling else f"{match[1]}/{match[2]}"
