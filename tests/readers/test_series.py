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


@pytest.mark.parametrize(
    ("value", "used"), [(lambda hour: 0 if hour in (5, 9, 17) else 70_000 + 10 * hour, 240), (lambda _: 70_000, 0)]
)
def test_a_register_that_drops_out_or_stands_still(value, used):
    content = hourly("Timestamp", range(25), value)
    assert blocks(content) == ["counter_column"]
    assert sound(content, "reading.counters.kWh = true") == {"electricity": used}


def test_a_register_that_its_header_names_needs_no_question():
    content = hourly("Timestamp", range(25), lambda hour: 70_000 + 10 * hour)
    assert sound(content.replace("kWh", "Reading (kWh)")) == {"electricity": 240}
    lifetime = log(("06-16", "paver", 3), ("06-17", "paver", 10))
    assert sound(lifetime.replace("Hours", "Engine Hours (Lifetime)")) == {"paver": 7}


@pytest.mark.parametrize(
    "content",
    [
        log(*((f"06-{16 + day}", "paver", hours) for day, hours in enumerate((3, 10, 17, 24)))),
        log(*((f"06-{10 + 7 * week}", "paver", 40 + 41 * week) for week in range(3))),
        log(("06-16", "paver", 1412), ("06-17", "paver", 1412)),
        log(("06-16", "paver", 1412)).replace("Hours", "Engine Hours"),
    ],
)
def test_hours_that_may_be_a_lifetimes_are_asked_about(content):
    assert blocks(content) == ["counter_column"]


def daily(header, *cells, days=range(16, 21)):
    return f"Date,{header}\n" + "".join(f"2025-06-{day},{each}\n" for day in days for each in cells)


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (daily("kWh", 10, days=(10, 11, 12, 16, 17)), "missing_intervals"),
        (daily("kWh", 10, days=(10, 11, 12, 13, 12)), "overlapping_intervals"),
        (hourly("Timestamp", [0, 1, *range(3, 24)]).replace("06-16", "10-12"), "missing_intervals"),
        (
            "Start,End,kWh\n" + "".join(f"2025-06-16 {h}:00,2025-06-16 {h}:30,5\n" for h in range(9)),
            "missing_intervals",
        ),
        ("Timestamp,kWh,Status\n2025-06-16 01:00,5,Valid\n2025-06-16 02:00,0,Missing\n", "missing_intervals"),
        (hourly("Timestamp", range(24), lambda hour: -3 if hour == 12 else 10), "net_of_exports"),
    ],
    ids=range(6),
)
def test_what_a_days_sum_would_hide(content, rule):
    assert blocks(content) == [rule]


def test_the_hour_skipped_in_spring_is_no_hole():
    assert sound(hourly("Timestamp", [0, 1, 3, 4], lambda _: 5).replace("06-16", "03-09")) == {"electricity": 20}


@pytest.mark.parametrize(("header", "form"), [("Timestamp", "%Y%m%d%H%M"), ("Date,Hour,Minute", "%F,%H,%M")])
def test_quarter_hours_with_no_colon(header, form):
    rows = [f"{START + timedelta(minutes=15 * number):{form}},1\n" for number in range(96)]
    assert sound(f"{header},kWh\n{''.join(rows)}") == {"electricity": 96}
    assert blocks(f"{header},kWh\n{''.join(rows[:5] + rows[6:])}") == ["missing_intervals"]


def test_a_code_that_parts_the_rows_of_one_day_is_asked_about():
    assert sound(daily("Period,kWh", "On-Peak,100", "Off-Peak,50")) == {"electricity": 750}
    assert blocks(daily("Rate,kWh", "On-Peak,100", "Off-Peak,50", "Total,150")) == ["unread_column"]
    coded = daily("Suffix,kWh", "E1,10", "B1,3")
    assert blocks(coded) == ["unread_column"]
    assert sound(coded, 'reading.values.flow = {E1 = "import", B1 = "export"}') == {"electricity": 50}


def test_a_bill_with_a_row_for_each_tariff_is_one_bill():
    rows = "".join(f"2025-05-01,2025-05-31,{cells}\n" for cells in ("Peak,100", "Off Peak,50"))
    assert column(clean(f"From,To,Rate,kWh\n{rows}"), "quantity") == [150]


def test_a_machines_lifetime_fuel_is_asked_about():
    rows = "".join(f"2025-06-{16 + day},Diesel,{9000 + 40 * day}\n" for day in range(7))
    assert blocks(f"Date,Fuel,Litres\n{rows}") == ["counter_column"]
    assert sound(f"Date,Fuel,Litres\n{rows}", "reading.counters.Litres = true") == {"diesel": 240}


def test_lifetime_hours_with_no_dates_ask_for_the_dates():
    assert blocks("Asset ID,Asset Type,Operating Hours\nP1,Paver,1412\n") == ["missing_column"]


def test_a_title_that_scales_the_figures_is_asked_about():
    bills = "Start,End,kWh\n2025-06-01,2025-06-30,42.5\n2025-07-01,2025-07-31,41\n"
    for title in ("Electricity (in thousands)", "Thousands of kWh", "Use (000s)", "Use x 1000"):
        assert blocks(f"{title}\n{bills}") == ["scaled_figures"], title
    assert sound(f"Thousand Oaks Paving\n{bills}") == {"electricity": 83.5}
