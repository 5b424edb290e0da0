"""Interval data and machine hours: counters, holes, and the ways in which a time is written."""

from datetime import datetime, timedelta

import pytest
from pytest import approx

from tests.readers.reading import blocks, clean, column, read, sound, xlsx

START = datetime(2025, 6, 16)


def serial(at):
    return (at - datetime(1899, 12, 30)) / timedelta(days=1)


CLOCKS = {
    "Timestamp": lambda at: f"{at:%Y-%m-%dT%H:%M:%S}-04:00",
    "Start Date Time": lambda at: f"{at:%m/%d/%Y %I:%M %p}",
    "Interval End": lambda at: f"{at + timedelta(hours=1):%Y-%m-%d %H:%M}",
    "Date Time": lambda at: f"{serial(at):.6f}",
    "Date,Hour": lambda at: f"{at:%F},{at.hour}",
    "Date,HE": lambda at: f"{at:%F},{at.hour + 1}",
    "Date,Hour Ending": lambda at: f"{at:%F},{at.hour + 1:02}00",
    "Date,Time": lambda at: f"{at:%F},{at:%I %p}",
    "Date,Period": lambda at: f"{at:%F},{at:%H:%M}-{at + timedelta(hours=1):%H:%M}",
    "Date,Slot": lambda at: f"{at:%F},{at:%H:%M} to {at + timedelta(hours=1):%H:%M}",
    "Usage Date,Start Time": lambda at: f"{at:%F},{at.hour / 24:.6f}",
    "From (date),From (time)": lambda at: f"{at:%F},{at:%H}.00",
}


def hourly(header, hours, value=lambda hour: 10 + hour % 3):
    return f"{header},kWh\n" + "".join(f"{CLOCKS[header](START + timedelta(hours=h))},{value(h)}\n" for h in hours)


@pytest.mark.parametrize("header", CLOCKS)
def test_intervals_are_one_series_however_the_time_is_written(header):
    table = clean(hourly(header, range(48)))
    assert (column(table, "start"), column(table, "quantity")) == (["2025-06-16", "2025-06-17"], [264, 264])
    assert blocks(hourly(header, [*range(20), *range(28, 48)])) == ["missing_intervals"]
    assert blocks(hourly(header, [*range(24), *range(48, 72)])) == ["missing_intervals"]
    assert blocks(hourly(header, [*range(30), *range(29, 48)])) == ["overlapping_intervals"]


def test_numbered_quarter_hours():
    rows = [f"2025-06-{day},{number},1\n" for day in (16, 17) for number in range(1, 97)]
    assert sound("Date,Interval,kWh\n" + "".join(rows)) == {"electricity": 192}
    assert blocks("Date,Interval,kWh\n" + "".join(rows[:95] + rows[96:])) == ["missing_intervals"]


def test_a_spreadsheet_leaves_midnight_unwritten():
    rows = [[START + timedelta(hours=hour), 2] for hour in range(48)]
    assert column(clean(xlsx({"S": [["Timestamp", "kWh"], *rows]})), "quantity") == [48, 48]


def test_monthly_readings_with_times_are_not_intervals():
    rows = "".join(f"2025-0{month}-28 0{month}:15,9000\n" for month in (4, 5, 6))
    assert blocks(f"Read Date,kWh\n{rows}") == ["missing_column"]


@pytest.mark.parametrize("first", [0, 70_000])
def test_a_register_is_asked_about_whatever_its_header(first):
    content = hourly("Timestamp", range(25), lambda hour: first + 10 * max(hour - 6, 0))
    assert blocks(content) == ["counter_column"]
    assert sound(content, "reading.counters.kWh = true") == {"electricity": 180}
    assert sound(content, "reading.counters.kWh = false") == {"electricity": 25 * first + 1710}
    assert sound(hourly("Timestamp", range(24)), "reading.counters.kWh = true") == {"electricity": 264}


def test_a_daily_register_and_one_that_was_replaced():
    daily = (
        "Date,Usage (kWh)\n2025-06-16,70000\n2025-06-17,70240\n2025-06-18,70500\n2025-06-19,70600\n2025-06-22,70900\n"
    )
    table = clean(daily, '[reading.counters]\n"Usage (kWh)" = true')
    assert (column(table, "quantity"), column(table, "start")[-1]) == ([240, 260, 100, 300], "2025-06-20")
    assert blocks(hourly("Timestamp", range(25), lambda hour: (9900 + 10 * hour) % 10_000)) == ["counter_column"]


def test_bills_that_rise_in_spring_and_a_short_ramp_are_use():
    rows = "".join(f"2025-{month:02},{40_000 + 100 * month}\n" for month in range(1, 9))
    assert sound(f"Month,kWh\n{rows}") == {"electricity": 323_600}
    assert sound("Date,kWh\n2025-06-16,200\n2025-06-17,240\n2025-06-18,260\n") == {"electricity": 700}


def log(*rows):
    return "Date,Asset ID,Asset Type,Hours\n" + "".join(
        f"2025-{day},{name}1,{name},{hours}\n" for day, name, hours in rows
    )


def test_the_size_of_machine_hours_settles_what_they_are():
    assert sound(log(("06-16", "paver", 6), ("06-17", "paver", 7), ("06-18", "paver", 8))) == {"paver": 21}
    assert sound(log(("04-30", "paver", 90), ("05-31", "paver", 150), ("06-30", "paver", 190))) == {"paver": 430}
    lifetime = [
        (f"06-{16 + day}", name, first + 7.5 * day)
        for day in (2, 1, 0)
        for name, first in (("paver", 900), ("roller", 5000))
    ]
    assert sound(log(*lifetime)) == approx({"paver": 15, "roller": 15})
    new = log(("06-16", "paver", 31), ("06-17", "paver", 39), ("06-18", "paver", 46))
    assert read(new).problems[0].question.title == 'Is "Hours" a counter, or what was used?'
    assert sound(new, "reading.counters.Hours = true") == {"paver": 15}


@pytest.mark.parametrize(
    ("header", "used", "sent"),
    [("Channel", "Import", "Export"), ("Direction", "Delivered", "Received"), ("Type", "Consumption", "Generation")],
)
def test_rows_of_exports_under_any_header(header, used, sent):
    rows = "".join(f"2025-06-16 0{hour}:00,{used},10\n2025-06-16 0{hour}:00,{sent},3\n" for hour in range(4))
    assert sound(f"Timestamp,{header},kWh\n{rows}") == {"electricity": 40}


def test_rows_of_demand_are_not_use():
    rows = "".join(f"2025-06-16 0{hour}:00,{unit},10\n" for hour in range(4) for unit in ("kWh", "kW", "kVARh"))
    assert sound(f"Timestamp,Unit,Usage\n{rows}") == {"electricity": 40}
