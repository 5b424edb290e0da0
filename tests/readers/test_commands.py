import json
import re
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from pavetrace.checking import check_upload
from pavetrace.cli import app
from schemas.errors import Refusal
from schemas.kinds import KINDS
from schemas.project import parse_project
from tests.readers.reading import TICKETS, project

CASES = Path(__file__).parent.parent / "cases"


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_init_writes_a_project_that_loads_and_overwrites_nothing(tmp_path):
    folder = tmp_path / 'Acme "Paving"'
    assert run("init", folder).exit_code == 0
    text = (folder / "pavetrace.toml").read_text()
    assert (parse_project(text.encode()).code, (folder / "inbox").is_dir()) == ("ACM", True)
    switched_on = parse_project(re.sub(r"(?m)^# (\[|\S+ = |\"[^\"]+\" = )", r"\1", text).encode())
    assert (switched_on.ton, list(switched_on.plants)) == ("short", ["P1"])
    (folder / "templates" / "jobs.csv").write_text("mine")
    before = contents(folder)
    assert json.loads(run("init", folder, "--json").stdout)["written"] == []
    assert contents(folder) == before


@pytest.mark.thorough
def test_blank_templates_do_not_block_and_a_filled_one_is_read(tmp_path):
    run("init", tmp_path)
    outcome = run("check", tmp_path / "templates", "--project", tmp_path, "--json")
    tables = [table for table in json.loads(outcome.stdout)["tables"] if table["kind"]]
    assert outcome.exit_code == 0
    assert [table["kind"] for table in tables] == [table["sheet"] or Path(table["file"]).stem for table in tables]
    assert len(tables) == 2 * len(KINDS)

    book = openpyxl.load_workbook(tmp_path / "templates" / "records.xlsx")
    assert '"ccpr,cir,fdr"' in [rule.formula1 for rule in book["jobs"].data_validations.dataValidation]
    book["jobs"]["A2"] = "J1"
    book.save(tmp_path / "filled.xlsx")
    report = check_upload((tmp_path / "filled.xlsx").read_bytes(), "filled.xlsx", project())
    assert (report["findings"], [(total["kind"], total["rows"]) for total in report["totals"]]) == ([], [("jobs", 1)])


def test_totals_count_repeats_once_and_voids_never():
    row = "{},2024-05-{},J1,to_site,{},{},t,5,mi,{}\n"
    rows = [(1, 20, "fsb", 20, ""), (1, 20, "fsb", 20, ""), (2, 21, "fsb", 21, ""), (3, 22, "fsb", "?", "V")]
    rows += [(4, 23, "fbs", 1, ""), (5, 23, "rap", "lots", "")]
    report = check_upload(
        (f"{TICKETS.strip()},void\n" + "".join(row.format(*each) for each in rows)).encode(), "a.csv", project()
    )
    assert report["totals"][0] == {
        **{"kind": "manifests", "measure": "fsb", "rows": 2, "quantity": 41, "unit": "t"},
        **{"first": "2024-05-20", "last": "2024-05-21", "others": {}},
    }
    assert [(finding["rule"], finding["row"]) for finding in report["findings"]] == [
        ("unknown_word", 6),
        ("unreadable_cell", 7),
        ("repeated_row", 3),
    ]


@pytest.mark.thorough
def test_check_stores_nothing_and_gives_the_finding_that_a_run_gives(site):
    held = site("vm0039-held-job")
    before = contents(held.folder)
    outcome = run("check", held.folder / "inbox", "--project", held.folder)
    assert (outcome.exit_code, contents(held.folder)) == (3, before)
    (finding,) = [finding for finding in held.compute()["findings"] if finding["rule"] == "unreadable_cell"]
    assert f"{finding['id']}  manifests.csv, row 14" in outcome.stdout


@pytest.mark.parametrize(
    ("arguments", "words"), [(["absent.csv"], "does not exist"), (["x", "--plant", "P2"], "not a plant")]
)
def test_check_refuses(arguments, words):
    error = run("check", *arguments, "--project", CASES / "vm0039-held-job").exception
    assert isinstance(error, Refusal)
    assert words in str(error)


def test_the_manuals_settings_load():
    settings = re.search(r"```toml\n(.*?)```", (CASES.parent.parent / "docs" / "uploads.md").read_text(), re.DOTALL)[1]
    assert project(settings).reading.distances[0].distance == 38


def checked(*arguments):
    report = json.loads(run("check", *arguments, "--json").stdout)
    return report["totals"], [(finding["rule"], finding["severity"], finding["row"]) for finding in report["findings"]]


def test_check_needs_no_project_and_runs_the_checks_of_a_row(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.csv").write_text("Ticket,Date,Job,Mix,Gross (t),Tare (t),Net (t),Miles\n1,2025-06-16,J9,fsb,33,12,25,4\n")
    totals, findings = checked("a.csv", "--plant", "East")
    assert (totals[0]["quantity"], findings) == (25, [("ticket_weights", "block", 2)])
    assert list(tmp_path.iterdir()) == [tmp_path / "a.csv"]


@pytest.mark.thorough
def test_check_warns_of_unknown_plants_and_jobs(site, tmp_path):
    known = site("vm0039-central-plant")
    job = (known.folder / "inbox" / "jobs.csv").read_text().splitlines()[1].split(",")[0]
    log = tmp_path / "log.csv"
    log.write_text(
        f"date,plant,job,type,hours\n2024-06-16,,{job},paver,8\n2024-06-16,,J9,paver,8\n2024-06-16,P9,,loader,8"
    )
    warnings = [("unknown_job", "warn", 3), ("unknown_plant", "warn", 4)]
    assert checked(log, "--project", known.folder)[1] == warnings
    known.compute()
    (known.folder / "inbox" / "jobs.csv").unlink()
    (known.folder / "inbox" / "production.csv").unlink()
    assert checked(log, "--project", known.folder)[1] == warnings


def test_the_total_of_meter_readings_is_their_rise():
    content = b"Date,Meter,Reading (kWh),Multiplier\n2025-05-31,E1,7000,40\n2025-06-30,E1,7100,40\n"
    (total,) = check_upload(content, "a.csv", project())["totals"]
    assert (total["measure"], total["quantity"], total["unit"]) == ("electricity", 4000, "kWh")
