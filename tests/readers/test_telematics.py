import json

import pytest

from pavetrace.checking import check_uploads
from tests.readers.reading import clean, column, only_problem, project, read


def fleet(*counters):
    machines = "".join(
        f"\n<Equipment><EquipmentHeader><OEMName>Made up</OEMName><EquipmentID>M{number}</EquipmentID>"
        f"</EquipmentHeader>{counter}</Equipment>"
        for number, counter in enumerate(counters, 1)
    )
    return f'<Fleet xmlns="http://standards.iso.org/iso/15143/-3">{machines}</Fleet>'


def counter(stamp, hours):
    return f'<CumulativeOperatingHours datetime="{stamp}"><Hour>{hours}</Hour></CumulativeOperatingHours>'


def test_a_time_as_attribute_or_child_and_a_machine_with_no_hours():
    stamp = "<datetime>2024-05-20T21:00:00-05:00</datetime>"
    child = f"<CumulativeOperatingHours><Hour>P1DT30M</Hour>{stamp}</CumulativeOperatingHours>"
    table = clean(fleet(counter("2024-05-20T11:08:34Z", "233.700"), child, ""))
    assert column(table, "lifetime_hours") == [233.7, 24.5, None]
    assert column(table, "date") == ["2024-05-20", "2024-05-21", "2024-05-21"]
    assert (column(table, "time")[:2], column(table, "row")) == (["11:08:34", "02:00:00"], [2, 3, 4])


def test_json():
    machine = {
        "EquipmentHeader": {"SerialNumber": "007"},
        "CumulativeOperatingHours": {"datetime": "2024-05-20T10:00:00Z", "Hour": 12.5},
    }
    table = clean(json.dumps({"Equipment": [machine]}, indent=1))
    assert [column(table, name) for name in ("equipment_id", "lifetime_hours", "row")] == [["007"], [12.5], [7]]


def checked(*hours):
    files = [
        (fleet(counter(f"2024-05-{day:02}T10:00:00Z", each)).encode(), f"{day}.xml", None)
        for day, each in enumerate(hours, 1)
    ]
    return check_uploads(files, project())


def test_hours_worked_need_two_snapshots():
    assert checked(100)["totals"][0]["quantity"] == 0
    assert checked(100, 107.5)["totals"][0]["quantity"] == 7.5


def test_a_replaced_meter_is_a_finding():
    assert [(finding["rule"], finding["file"]) for finding in checked(100, 3)["findings"]] == [
        ("counter_fell", "2.xml")
    ]


def test_a_time_series_names_its_machine_in_its_address():
    href = "https://fleet.example/Fleet/Equipment/MakeModelSerial/Made%20up/P7/S123/CumulativeOperatingHours/a/b/1"
    readings = counter("2024-05-20T10:00:00Z", 100) + counter("2024-05-21T10:00:00Z", 108)
    reply = "<CumulativeOperatingHoursMessages>{}</CumulativeOperatingHoursMessages>"
    table = clean(reply.format(f"<Links><rel>self</rel><href>{href}</href></Links>{readings}"))
    assert [column(table, name) for name in ("equipment_id", "manufacturer")] == [["S123"] * 2, ["Made up"] * 2]
    assert only_problem(read(reply.format(readings)), "missing_column").question.answers[0].id == "same"


@pytest.mark.parametrize(
    "page",
    [
        '{"Links": [], "Equipment": []}',
        '{"cumulativeOperatingHours": []}',
        "<CumulativeOperatingHoursMessages/>",
        '{"version": 1, "snapshotTime": "2025-06-16T00:00:00Z"}',
    ],
)
def test_an_empty_page_only_warns(page):
    only_problem(read(page), "nothing_read", "warn")
