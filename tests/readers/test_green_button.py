import re
from datetime import UTC, datetime

import pytest
from pytest import approx

from tests.readers.reading import clean, column, only_problem, read, sound

HOUR, DAY = 3600, 86400
EASTERN = {"tzOffset": -5 * HOUR, "dstOffset": HOUR, "dstStartRule": "360E2000", "dstEndRule": "B40E2000"}


def at(*moment):
    return int(datetime(*moment, tzinfo=UTC).timestamp())


def elements(**values):
    return "".join(f"<e:{name}>{value}</e:{name}>" for name, value in values.items())


def entry(name, address, body="", *related):
    links = "".join(f'<link rel="related" href="{href}"/>' for href in related)
    return f'<entry><link rel="self" href="{address}"/>{links}<content><e:{name}>{body}</e:{name}></content></entry>\n'


def channel(number, readings, quality=0, **reading_type):
    """Every channel has the same address, as in some real feeds."""
    body = "".join(
        "\n"
        + elements(
            IntervalReading=elements(
                ReadingQuality=elements(quality=quality), timePeriod=elements(duration=length, start=start), value=value
            )
        )
        for start, length, value in readings
    )
    return (
        entry("ReadingType", f"ReadingType/{number}", elements(**reading_type))
        + entry("MeterReading", "UsagePoint/12345/MeterReading/1", "", f"ReadingType/{number}")
        + entry("IntervalBlock", "UsagePoint/12345/MeterReading/1/IntervalBlock/1", body)
    )


def summary(start, length, value):
    used = elements(powerOfTenMultiplier=-3, uom=72, value=value)
    body = elements(billingPeriod=elements(duration=length, start=start), overallConsumptionLastPeriod=used)
    return entry("UsageSummary", "UsagePoint/12345/UsageSummary/1", body)


def feed(*entries, service=0):
    point = entry("UsagePoint", "UsagePoint/12345", elements(ServiceCategory=elements(kind=service)))
    return (
        f'<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">\n{point}{"".join(entries)}</feed>'
    )


def hours(start, count, value=1000):
    return [(start + HOUR * hour, HOUR, value) for hour in range(count)]


def test_bills_with_seams_of_an_hour_neither_overlap_nor_leave_gaps():
    readings = [
        (at(2023, 10, 26), 30 * DAY + HOUR, 37000),
        (at(2023, 11, 25), 30 * DAY - HOUR, 14000),
        (at(2023, 12, 25), 30 * DAY, 1),
    ]
    table = clean(feed(channel(1, readings, 8, uom=169, powerOfTenMultiplier=-3), service=1))
    assert column(table, "start") == ["2023-10-26", "2023-11-25", "2023-12-25"]
    assert column(table, "end") == ["2023-11-24", "2023-12-24", "2024-01-23"]
    assert (column(table, "quantity"), column(table, "row")) == ([37, 14, 0.001], [6, 7, 8])
    assert [set(column(table, name)) for name in ("energy", "meter", "estimated")] == [
        {"natural_gas"},
        {"12345"},
        {True},
    ]


def test_hours_are_summed_by_local_day_when_clocks_go_back():
    newest_first = hours(at(2024, 11, 2, 4), 24 + 25 + 24)[::-1]
    table = clean(feed(entry("LocalTimeParameters", "L/1", elements(**EASTERN)), channel(1, newest_first, uom=72)))
    assert dict(zip(column(table, "start"), column(table, "quantity"), strict=True)) == approx(
        {"2024-11-02": 24, "2024-11-03": 25, "2024-11-04": 24}
    )


def test_exports_demand_summaries_and_unused_types_add_nothing():
    start = at(2024, 5, 20, 4)
    table = clean(
        feed(
            channel(1, hours(start, 24), uom=72, flowDirection=1),
            channel(2, hours(start, 24, 300), uom=72, flowDirection=19),
            channel(3, hours(start, 24, 700), uom=72, flowDirection=4),
            channel(4, hours(start, 24, 9), uom=38),
            channel(5, [(start, DAY, 24000)], uom=72),
            summary(start, DAY, 24_000_000),
            entry("ReadingType", "ReadingType/6", elements(uom=169, powerOfTenMultiplier=3)),
        )
    )
    assert (column(table, "quantity"), column(table, "unit")) == (approx([24]), ["kWh"])


def test_time_of_use_series_are_parts_of_one_bill():
    month = at(2024, 5, 1), 31 * DAY
    table = clean(feed(channel(1, [(*month, 5000)], uom=72, tou=1), channel(2, [(*month, 2000)], uom=72, tou=2)))
    assert column(table, "quantity") == approx([7])


def test_summaries_alone_are_the_bills():
    table = clean(feed(summary(at(2024, 5, 12, 7), 30 * DAY, 128_000_000)))
    assert [column(table, name) for name in ("start", "end", "quantity")] == [
        ["2024-05-12"],
        ["2024-06-10"],
        approx([128]),
    ]


def test_no_unit_and_no_usable_dates_is_refused_with_both_causes_and_a_row():
    table = read(feed(channel(1, [(at(2024, 5, 1), 30 * DAY, value) for value in (1, 2, 3)])))
    problem = only_problem(table, "unreadable_file")
    assert (table.kind, table.records, problem.row) == ("utility_bills", None, 3)
    assert "no unit" in problem.message
    assert "same start" in problem.message


def test_a_hole_in_a_day_blocks():
    day = hours(at(2024, 5, 20), 24)
    only_problem(read(feed(channel(1, day[:5] + day[9:], uom=72))), "missing_intervals")


def test_a_value_that_is_not_a_number_spoils_its_day():
    day = hours(at(2024, 5, 20), 24)
    table = read(feed(channel(1, [*day[:23], (*day[23][:2], "NaN")], uom=72)))
    assert (column(table, "quantity"), column(table, "row")) == ([None], [29])
    only_problem(table, "unreadable_cell")


def test_a_feed_with_no_readings_says_so():
    only_problem(read(feed()), "nothing_read", "warn")


def test_a_channel_repeated_in_overlapping_parts_counts_once():
    day = hours(at(2024, 5, 20), 24)
    assert column(clean(feed(channel(1, day[:16], uom=72), channel(2, day[12:], uom=72))), "quantity") == approx([24])


MAY = at(2024, 5, 20)


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        ({"uom": 31, "commodity": 1, "powerOfTenMultiplier": 6}, {"electricity": 10}),
        ({"uom": 166, "commodity": 7}, {"natural_gas": 36}),
        ({"uom": 134, "commodity": 8}, {"propane": 36}),
        ({"uom": 130, "commodity": 8}, {"propane": 36 * 4.54609}),
    ],
)
def test_every_unit_of_energy(codes, expected):
    assert sound(feed(channel(1, [(MAY, DAY, 36)], **codes))) == approx(expected)


@pytest.mark.parametrize("codes", [{"uom": 23}, {"uom": 42, "commodity": 14}, {"uom": 72, "kind": 8}, {"uom": 125}])
def test_other_channels_add_nothing(codes):
    content = feed(channel(1, hours(MAY, 24), uom=72), channel(2, hours(MAY + DAY, 24, 7), **codes))
    assert sound(content) == {"electricity": 24}


def test_sewerage_is_not_gas():
    assert sound(feed(channel(1, [(MAY, DAY, 36)], uom=119), service=6)) == {}


@pytest.mark.parametrize(("quality", "estimated"), [(10, True), (12, True), (15, True), (14, False), (19, False)])
def test_estimated_qualities(quality, estimated):
    assert column(clean(feed(channel(1, hours(MAY, 24), quality, uom=72))), "estimated") == [estimated]


def test_a_register_read_at_instants_and_one_beside_the_use():
    register = [(MAY + DAY * day, 0, value) for day, value in enumerate((50_000, 51_000, 53_000))]
    register = channel(2, register, uom=72, accumulationBehaviour=3)
    assert column(clean(feed(register)), "start") == ["2024-05-20", "2024-05-21"]
    assert sound(feed(register)) == {"electricity": 3}
    assert sound(feed(register, channel(1, hours(MAY, 48, 60), uom=72))) == approx({"electricity": 2.88})


def test_a_register_that_does_not_say_so_blocks():
    rising = [(start, length, 70_000 + number) for number, (start, length, _) in enumerate(hours(MAY, 24))]
    only_problem(read(feed(channel(1, rising, uom=72, accumulationBehaviour=4))), "register_readings")


def test_net_and_exports_that_do_not_line_up_block():
    net, sent = channel(1, hours(MAY, 24), uom=72, flowDirection=4), [(MAY, DAY, 500)]
    only_problem(read(feed(net, channel(2, sent, uom=72, flowDirection=19))), "net_of_exports")


def test_readings_with_no_time_period_follow_from_their_block():
    content = feed(channel(1, hours(MAY, 48), uom=72, intervalLength=HOUR))
    block = elements(interval=elements(duration=2 * DAY, start=MAY))
    content = re.sub("<e:timePeriod>.*?</e:timePeriod>", "", content).replace(
        "<e:IntervalBlock>", f"<e:IntervalBlock>{block}"
    )
    assert column(clean(content), "start") == ["2024-05-20", "2024-05-21"]


def test_a_summary_counts_for_days_that_no_readings_cover():
    readings = channel(1, hours(MAY, 48), uom=72)
    assert sound(feed(readings, summary(MAY - 30 * DAY, 30 * DAY, 700_000_000))) == {"electricity": 748}
    assert sound(feed(readings, summary(MAY - 29 * DAY, 30 * DAY, 700_000_000))) == {"electricity": 724}


def days(*values, start=MAY):
    return [(start + DAY * day, DAY, value) for day, value in enumerate(values)]


@pytest.mark.parametrize(
    ("readings", "codes", "rule"),
    [
        (days(5000, 5000, 5000), {"accumulationBehaviour": 3}, "register_readings"),
        (days(99_000, 99_500, 100, 600), {"accumulationBehaviour": 3}, "unreadable_cell"),
        (hours(MAY, 12) + hours(MAY + 12 * HOUR, 12, -500), {"flowDirection": 1}, "net_of_exports"),
        (days(9, 8) + days(7, 8, start=MAY + 5 * DAY), {}, "missing_intervals"),
    ],
)
def test_series_that_cannot_be_summed(readings, codes, rule):
    only_problem(read(feed(channel(1, readings, uom=72, **codes))), rule)


def test_a_lesser_series_fills_the_days_that_the_best_lacks():
    used = channel(1, hours(MAY, 24), uom=72, flowDirection=1)
    net = channel(2, hours(MAY, 48, 700), uom=72, flowDirection=4)
    assert sound(feed(used, net, channel(3, hours(MAY, 48, 300), uom=72, flowDirection=19))) == {"electricity": 48}
    register = channel(2, days(50_000, 51_000, 53_000, start=MAY + DAY), uom=72, accumulationBehaviour=3)
    assert sound(feed(used, register)) == {"electricity": 27}


def test_a_summary_closes_a_hole():
    readings = channel(1, hours(MAY, 24) + hours(MAY + 3 * DAY, 24), uom=72)
    assert sound(feed(readings, summary(MAY, 4 * DAY, 96_000_000))) == {"electricity": 96}
