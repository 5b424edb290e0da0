from datetime import date

import pytest

from ledger.uploads import read_uploads
from pavetrace.answers.typed import BadValues, type_records
from readers import read_upload
from schemas.project import parse_project
from tests.support import Site

BILL = {"energy": "electricity", "start": date(2024, 6, 1), "end": "2024-06-30", "quantity": "4,120", "unit": "kWh"}


@pytest.fixture
def store(tmp_path):
    return Site(tmp_path).settings(end='[plants.P1]\ntype = "cold"').store


@pytest.mark.parametrize(
    ("kind", "row", "column", "stored"),
    [
        ("utility_bills", BILL, "quantity", 4120),
        ("jobs", {"job": "007", "process": "ccpr", "project_type": "roadway"}, "job", "007"),
        ("equipment_logs", {"date": "2024-06-03", "plant": "P1", "type": "loader", "hours": 7.5}, "hours", 7.5),
        (
            "stock_counts",
            {
                "item": "cement",
                "start": "2024-06-01",
                "end": "2024-06-30",
                "received": 0,
                "closing": 2000,
                "unit": "kg",
            },
            "closing",
            2,
        ),
    ],
)
def test_a_typed_record_is_an_upload_in_the_persons_name(store, kind, row, column, stored):
    numbers = [type_records(store, kind, [row], "ann", "No file").details["typed_upload"] for _ in range(2)]
    upload = read_uploads(store)[-1]
    assert (numbers, upload.user, upload.file) == ([1, 2], "ann", f"typed/{kind}-2.csv")
    project = parse_project(store.project_file.read_bytes())
    (table,) = read_upload(store.original(upload.sha256).read_bytes(), upload.file, project)
    assert (table.records[column].to_pylist(), table.problems) == ([stored], [])


@pytest.mark.parametrize(
    "slip",
    [
        {"quantity": "1,5"},
        {"quantity": "nan"},
        {"quantity": "-4"},
        {"quantity": None},
        {"end": "2024-06-31"},
        {"plant": "P9"},
        {"energy": "steam"},
        {"invoice": "=1+1"},
        {"quantty": "4"},
    ],
)
def test_a_slip_is_refused_by_field_and_nothing_is_kept(store, slip):
    with pytest.raises(BadValues) as refusal:
        type_records(store, "utility_bills", [BILL | slip], "ann", "No file")
    assert (list(refusal.value.errors), read_uploads(store)) == (list(slip), [])
