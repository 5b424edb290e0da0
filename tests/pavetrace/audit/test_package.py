import csv
import hashlib
import shutil
from math import fsum

import bagit
import pytest
from playwright.sync_api import expect, sync_playwright
from prov.model import ProvDerivation, ProvDocument

from pavetrace import api
from schemas.errors import Refusal
from tests.pavetrace.audit.support import SCALE, copy_of, flip_byte


def rows(path):
    with path.open(newline="") as lines:
        return list(csv.DictReader(lines))


def test_it_is_a_valid_bag_with_no_private_key(package, history):
    assert bagit.Bag(str(package.bag)).validate()
    secret = (history.site.store.root / "keys/signing.pem").read_bytes().splitlines()[1]
    assert not any(secret in path.read_bytes() for path in package.bag.rglob("*") if path.is_file())
    assert len(list(package.data.glob("originals/*/manifests.csv"))) == 2


def test_the_tables_add_up_and_keep_text_as_text(package, history):
    (credit,) = history.second.data["credits"]
    for table in ("lines", "entries"):
        lines = rows(package.data / f"ledger/{table}.csv")
        net_kg = fsum(float(line["kg_co2e"]) * (1 if line["side"] == "baseline" else -1) for line in lines)
        assert net_kg == pytest.approx(credit["net_t"] * 1000)
        assert {line["job"] for line in lines} == {"J1", f"'{history.job}"}
    numbered_kg = fsum(float(row["reduction_kg"]) for row in rows(package.data / "ledger/serials.csv"))
    assert numbered_kg == pytest.approx((credit["numbered_before"] + credit["tonnes"]) * 1000)


def test_serials_are_marked_with_what_was_reversed_later(package, history):
    marked = [row for row in rows(package.data / "ledger/serials.csv") if row["reversed_by"]]
    assert [(row["statement"], row["credit_unit"], row["reversed_by"]) for row in marked] == [("S001", "J1", "S002")]
    longer_haul_kg = 38 * (9.8 - 6.8) * SCALE * 2 * 1.1 * 10.2
    assert float(marked[0]["reversed_kg"]) == pytest.approx(longer_haul_kg * float(marked[0]["part"]))


def test_the_sample_follows_from_the_seed_as_documented(package):
    def rank(entry):
        place = ("any seed", entry["sha256"], entry["file"], entry["sheet"], entry["row"])
        return hashlib.sha256("|".join(place).encode()).hexdigest()

    entries = rows(package.data / "ledger/entries.csv")
    tickets = [e for e in entries if e["lot"] > "S002" and e["file"] == "manifests.csv" and e["reversal"] == "false"]
    drawn = [row for _, row in sorted({(rank(entry), entry["row"]) for entry in tickets})[:3]]
    sample = rows(package.data / "sample.csv")
    assert [row["kind"] for row in sample] == ["manifests"] * 3 + ["utility_bills"]
    assert {row["row"] for row in sample[:3]} == set(drawn)
    for row in sample[:3]:
        ticket = rows(package.data / row["original"])[int(row["row"]) - 2]
        assert (row["reference"], float(row["quantity"])) == (ticket["ticket"], round(float(ticket["net"]), 3))
        assert float(row["distance_mi"]) == round(float(ticket["distance"]), 3)


def test_prov_leads_from_serials_to_originals(package, history):
    document = ProvDocument.deserialize(str(package.data / "lineage.prov.json"))
    derivations = [tuple(map(str, record.args[:2])) for record in document.get_records(ProvDerivation)]
    reached = {derived for derived, _ in derivations if derived.startswith("pt:serials/")}
    for _ in ("lots", "factors", "their rows"):
        reached |= {source for derived, source in derivations if derived in reached}
    assert reached >= {f"sha256:{original['sha256']}" for original in history.second.data["originals"]}


def test_export_refuses_what_it_should_not_write(history, tmp_path):
    site = copy_of(history.site, tmp_path)
    for statement, to, cause in [
        ("S009", tmp_path / "p.zip", "There are: S001"),
        ("2024-05", site.folder / "inbox/p.zip", "inside the project"),
        ("1", site.folder / "pavetrace.toml", "ends in .zip"),
    ]:
        with pytest.raises(Refusal, match=cause):
            api.export(site.folder, statement, to)
    flip_byte(site.store.original(history.first.data["originals"][0]["sha256"]))
    with pytest.raises(Refusal, match="original of equipment_logs"):
        api.export(site.folder, "S001", tmp_path / "p.zip")
    assert not (tmp_path / "p.zip").exists()


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_looks_up_a_serial_offline(package, history):
    serial = history.second.data["credits"][0]["last_serial"]
    traced = api.trace(history.site.folder, serial)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True)
        page.goto((package.data / "index.html").as_uri())
        page.get_by_label("Serial").fill(serial.lower())
        page.get_by_role("button", name="Trace").click()
        totals = [f"{traced['baseline_kg']:,.3f}", f"{traced['project_kg']:,.3f}", "1,000.000"]
        expect(page.locator(".tiles b")).to_have_text(totals)
        expect(page.locator("#result")).to_contain_text("2, there and back")
        page.locator("tr.group button").first.click()
        assert (package.data / page.locator("tr.records a").first.get_attribute("href")).is_file()
        page.get_by_role("link", name="CCP-VM0039-2024-000001").click()
        expect(page.locator("#result")).to_contain_text(history.job)
        page.get_by_label("Serial").fill("CCP-VM0039-2024-900000")
        page.get_by_role("button", name="Trace").click()
        expect(page.locator("#result")).to_contain_text("No tonne in this package")
