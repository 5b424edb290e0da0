"""Green Button (NAESB ESPI) XML to bills: energy delivered, once, and nothing else."""

from decimal import Decimal

from readers.formats.green_button.bills import Bill, Interval, added, as_bills, assumed_clock, seams
from readers.formats.green_button.channels import Remarks, Series, energy_used
from readers.formats.green_button.clock import Clock
from readers.formats.green_button.feed import RESOURCES, UsagePoint, usage_points
from readers.formats.xml_tree import Node
from readers.grid import Grid

_HEADER = ("meter", "energy", "start", "end", "quantity", "unit", "estimated")


def is_green_button(root: Node) -> bool:
    return any(root.find(*RESOURCES))


def read_green_button(root: Node) -> Grid:
    remarks = Remarks(["Green Button: readings shorter than a day are summed by day."])
    records = []
    for point in usage_points(root):
        if point.entry and point.entry.node.value("servicecategory", "kind") == "2":
            remarks.notes.append(f"Meter {point.meter} measures water, and is left out.")
            continue
        for series, bill in _bills(point, remarks):
            quantity = f"{bill.quantity:f}" if isinstance(bill.quantity, Decimal) else bill.quantity
            dates = bill.first.isoformat(), bill.last.isoformat()
            records.append(
                (bill.line, (point.meter, series.energy, *dates, quantity, series.unit, str(bill.estimated)))
            )
    grid = Grid.of_records("utility_bills", _HEADER, sorted(records))
    grid.notes, grid.problems = list(dict.fromkeys(remarks.notes)), remarks.problems
    return grid


def _bills(point: UsagePoint, remarks: Remarks) -> list[tuple[Series, Bill]]:
    clock = Clock.of(point.time_parameters) if point.time_parameters else None
    kept: list[tuple[Series, Bill]] = []
    # One use is often given twice: by the hour and by the month, in therms and in cubic feet, delivered and net.
    every = sorted(energy_used(point, remarks), key=_preference)
    for series in every:
        summaries = [
            each for other in every if other.spare and other.energy == series.energy for each in other.intervals
        ]
        _check_seams(series, summaries, remarks)
        same_energy = [(other, bill) for other, bill in kept if other.energy == series.energy]
        covered = {day for _, bill in same_energy for day in bill.days()}
        peers = {(bill.first, bill.last): (other, bill) for other, bill in same_energy if _alike(other, series)}
        for bill in as_bills(series.intervals, clock or assumed_clock(series.intervals)):
            other, twin = peers.get((bill.first, bill.last), (series, None))
            if twin and series.tariff and other.tariff and series.tariff != other.tariff:
                kept[kept.index((other, twin))] = (other, added(twin, bill))
            elif not covered & bill.days():
                kept.append((series, bill))
            elif twin and twin.quantity != bill.quantity:
                kept.append((series, bill))
                message = "Two series give different figures for the same days, and both are counted. Check the bill."
                remarks.hold("overlapping_intervals", message, bill.line)
            elif covered >= bill.days():
                remarks.notes.append("A second series gives the same days again, and is left out.")
            elif series.spare and _sum_inside(same_energy, series, bill) >= Decimal("0.999") * Decimal(bill.quantity):
                remarks.notes.append("A usage summary repeats the readings, and is left out.")
            else:  # the longer bill is whole, and the readings inside it are not
                inside = [pair for pair in same_energy if pair[1].days() <= bill.days()]
                kept = [*(pair for pair in kept if pair not in inside), (series, bill)]
    return kept


def _sum_inside(kept: list[tuple[Series, Bill]], series: Series, summary: Bill) -> Decimal:
    inside = (bill for other, bill in kept if other.unit == series.unit and bill.days() & summary.days())
    return sum((bill.quantity for bill in inside if isinstance(bill.quantity, Decimal)), Decimal(0))


def _preference(series: Series) -> tuple[int, ...]:
    by_volume = series.unit in ("scf", "m3")
    return series.spare, series.net, series.register, bool(series.tariff), by_volume, series.intervals[0].length_s


def _alike(one: Series, other: Series) -> bool:
    short = [series.intervals[0].length_s for series in (one, other)]
    same_step = short[0] == short[1] or min(short) > 2 * 86_400
    return (
        (one.unit, one.net, bool(one.tariff)) == (other.unit, other.net, bool(other.tariff))
        and one.register == other.register
        and same_step
        and not other.spare
    )


def _check_seams(series: Series, summaries: list[Interval], remarks: Remarks) -> None:
    overlaps, holes = seams(series.intervals, summaries)
    if overlaps:
        message = f"The reading on line {overlaps[0]} overlaps the one before it, and both are counted."
        remarks.hold("overlapping_intervals", f"{message} Download the file again.", overlaps[0])
    if holes and not series.tariff:
        message = f"Readings are missing before line {holes[0]}, so that day's use is understated."
        remarks.hold("missing_intervals", f"{message} Download the file again, or upload the bill.", holes[0])
