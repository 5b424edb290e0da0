"""The air report and the mix footprints, as a hot mix producer uses them. The operator works at P1."""

import html
import re
from io import BytesIO

import pytest
from openpyxl import load_workbook

from pavetrace.answers.answering import answer
from tests.assets.mixes.plants import write_producer
from tests.pavetrace.portal.support import Web, links, words
from tests.support import found

BASE = {"plant": "North", "design": "=B-19"}


def fill(browser, address, **fields):
    seen = re.search(r'name="seen" value="([^"]*)"', browser.get(address).text)[1]
    response = browser.send_form(address, seen=html.unescape(seen), **fields)
    assert response.status_code == 303, words(response)


@pytest.fixture(scope="module")
def producer(tmp_path_factory):
    """After a manager has answered what the pages ask for."""
    web = Web(write_producer(tmp_path_factory.mktemp("producer")))
    (grade,) = found(web.site.compute(), "mix_binder_grade")
    answer(web.site.store, grade["id"], "modifier", {"modifier": "ppa"}, "manager", "")
    manager = web.as_("manager")
    for address in links(manager.get("/mixes/mix", params=BASE), "/setup/haul"):
        material = re.search(r"at=(\w+)", address)[1]
        fill(manager, address, material=material, distance="100", unit="km", mode="truck", plant="North")
    fill(manager, "/setup/air?at=P1", dryer_factors="ap42", control="fabric_filter", pm_tests="total")
    fill(manager, "/setup/limit", pollutant="co", value="9", unit="short_ton/yr", plant="P1")
    fill(manager, "/setup/limit?at=1", pollutant="co", value="0.5", unit="short_ton/yr", plant="P1")
    web.site.run()
    return web


@pytest.mark.thorough
def test_answers_complete_a_footprint(producer):
    page = words(producer.as_("manager").get("/mixes/mix", params=BASE | {"binder": "neat"}))
    # PPA adds 0.88 kg to A1, and 40 kg hauled 100 km add 0.38 to A2.
    assert "A1 Materials 48.2 47.3 \N{MINUS SIGN}0.9" in page and "A2 Transport 3.5 3.5" in page
    assert "at least" not in page and "production.csv, row 4" in page
    assert producer.as_("manager").get("/mixes/sheet", params=BASE).content.startswith(b"%PDF")


@pytest.mark.thorough
def test_a_permit_limit_and_the_export(producer):
    page = producer.as_("operator").get("/inventory")
    assert re.search(r"P1 CO 0\.444 to 2024-06 0\.5 short tons 89% Near", words(page))  # 2,205 tons at 0.403 lb
    (export,) = links(page, "/inventory/caers")
    assert load_workbook(BytesIO(producer.as_("operator").get(export).content))["Emissions"].max_row > 50


def test_an_operator_sees_only_their_plant(producer):
    operator = producer.as_("operator")
    assert "P1" in words(operator.get("/mixes")) and "North" not in words(operator.get("/mixes"))
    assert [operator.get(path, params=BASE).status_code for path in ("/mixes/mix", "/mixes/sheet")] == [404, 404]
    book = load_workbook(BytesIO(operator.get("/mixes/workbook").content))
    assert not any("North" in row for sheet in book for row in sheet.iter_rows(values_only=True))


@pytest.mark.parametrize(
    ("path", "query"),
    [("/mixes", {"from": "May"}), ("/mixes/mix", BASE | {"rap_pct": "lots"}), ("/mixes/workbook", {"through": "x"})],
)
def test_a_bad_entry_is_explained(producer, path, query):
    response = producer.as_("manager").get(path, params=query)
    assert 400 <= response.status_code < 500
    assert re.search("is not a month|should be a valid number", words(response))
