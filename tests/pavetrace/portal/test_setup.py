import html
import re
import tomllib
from datetime import date

import pytest

from factor_sources.library import Library
from ledger.decisions import read_decisions
from pavetrace.commands.init import _project_file
from pavetrace.portal.setup.regions import subregions
from schemas.vocabulary import US_STATES
from tests.pavetrace.portal.support import Web, links, words


@pytest.fixture
def new(site):
    """As `serve` leaves a new folder."""
    project = site()
    (project.folder / "pavetrace.toml").write_bytes(_project_file("acme"))
    return Web(project, {"manager": None})


def save(web, path, **fields):
    browser = web.as_("manager")
    seen = re.search(r'name="seen" value="(\w+)"', browser.get(path).text)[1]
    return browser.send_form(path, **{"seen": seen} | fields)


def settings(web):
    return tomllib.loads(web.site.store.project_file.read_text())


def faults(response):
    assert response.status_code == 422
    return {name: html.unescape(text) for name, text in re.findall(r'href="#field-(\w+)">([^<]+)', response.text)}


def test_a_change_keeps_the_comments_and_records_who_and_the_old_value(new):
    before = new.site.store.project_file.read_text()
    save(new, "/setup/project", name="<b>Acme</b>", code="ACM", ton="short", crediting_start="2026-01-01")
    assert settings(new) == {
        "name": "<b>Acme</b>", "code": "ACM", "gwp": "AR5", "ton": "short", "crediting_start": date(2026, 1, 1)
    }  # fmt: skip
    after = new.site.store.project_file.read_text()
    assert all(line in after for line in before.splitlines() if line.startswith("#"))
    (decision,) = read_decisions(new.site.store)
    changes = {change["name"]: change["old"] for change in decision.details["changes"]}
    assert (decision.user, changes) == ("manager", {"name": "acme", "ton": None, "crediting_start": None})
    for path in ("/", "/setup", "/setup/project"):
        assert "<b>Acme" not in new.as_("manager").get(path).text
    assert "name from “acme” to “<b>Acme</b>”" in words(new.as_("manager").get("/setup"))


def test_faults_stand_beside_their_fields_in_the_form_s_words_and_change_nothing(new):
    before, sound = settings(new), {"name": "Acme", "code": "ACM", "ton": "short"}
    found = faults(save(new, "/setup/project", name=" ", code="A", ton="long", crediting_end="2026-02-30"))
    assert set(found) == {"name", "ton", "crediting_end"}
    assert "letters and digits" in faults(save(new, "/setup/project", **sound | {"code": "A/B"}))["code"]
    backwards = save(new, "/setup/project", crediting_start="2026-01-01", crediting_end="2025-01-01", **sound)
    assert list(faults(backwards).values()) == ["“Crediting ends” is before “Crediting starts”."]
    assert 'value="2025-01-01"' in backwards.text
    assert save(new, "/setup/project", seen="older", **sound).status_code == 409
    assert settings(new) == before and not read_decisions(new.site.store)


def test_a_plant_s_state_narrows_its_grid(new):
    plant = {"name": "<i>Elm & Co", "type": "cold", "country": "US", "province": "Maryland"}
    assert "starts with a letter" in faults(save(new, "/setup/plant", **plant))["name"]
    plant["name"] = "Elm <i> & Co"
    assert "name" in faults(save(new, "/setup/plant", **plant | {"name": "Elm/../P2"}))
    assert "province" in faults(save(new, "/setup/plant", **plant | {"province": "Alberta"}))
    onward = save(new, "/setup/plant?back=//other.test", **plant).headers["location"]
    page = new.as_("manager").get(onward)
    assert re.findall(r'name="egrid_subregion" value="(\w+)"', page.text) == ["RFCE", "RFCW"]
    assert "<i>" not in page.text and "other.test" not in page.text
    (every,) = (link for link in links(page, "/setup/grid") if "every" in link)
    assert save(new, every, egrid_subregion="NYUP").headers["location"] == "/setup?done=saved"
    assert settings(new)["plants"] == {
        plant["name"]: {"type": "cold", "country": "US", "province": "Maryland", "egrid_subregion": "NYUP"}
    }
    assert "already a plant" in faults(save(new, "/setup/plant", **plant | {"name": "ELM <i> & CO"}))["name"]


def test_every_state_has_a_subregion_that_egrid_lists():
    listed = {row["subregion"] for row in Library().rows("egrid_subregion")}
    assert all(set() < set(subregions(state)) < listed for state in US_STATES.values())


def test_seam_settings_and_the_factor_that_they_call_for(new):
    save(new, "/setup/plant", name="Drum", type="drum", country="CA", province="Alberta")
    seam = {"fuel_method": "metered", "baseline_years": "2022 2023", "stack": "combined", "seam_temp_c": "unused"}
    assert "baseline_justification" in faults(save(new, "/setup/seam?at=Drum", **seam))
    save(new, "/setup/seam?at=Drum", **seam | {"baseline_years": "2023, 2021, 2022"})
    assert settings(new)["plants"]["Drum"]["seam"]["baseline_years"] == [2021, 2022, 2023]
    (path,) = links(new.as_("manager").get("/"), "/setup/factor")
    factor = {"name": "bitumen_production", "gas": "co2e", "value": "480", "unit": "kg/t", "source": "Made up"}
    assert "uncertainty_pct" in faults(save(new, path, **factor))
    assert "value" in faults(save(new, path, **factor | {"value": "4,8", "uncertainty_pct": "10"}))
    save(new, path, uncertainty_pct="10", **factor)
    assert not links(new.as_("manager").get("/"), "/setup/factor")
    paver = {"name": "equipment", "machine": "paver", "gas": "co2e", "value": "50", "unit": "kg/h", "source": "Made up"}
    save(new, "/setup/factor", **paver)
    save(new, "/setup/factor?at=2", **paver | {"value": "60", "plant": "Drum"})
    save(new, "/setup/factor?at=1", remove="true")
    assert settings(new)["factors"] == [
        {"name": "equipment.paver", "value": 60, "unit": "kg/h", "source": "Made up", "plant": "Drum"}
    ]
    for path in links(new.as_("manager").get("/setup"), "/setup/"):
        assert new.as_("manager").get(path).status_code == 200, path


@pytest.mark.thorough
def test_after_a_close_the_code_is_fixed_and_a_change_needs_a_reason(web):
    form = {"name": "Central plant", "code": "NEW", "ton": "metric"}
    assert list(faults(save(web, "/setup/project", **form))) == ["reason"]
    save(web, "/setup/project", reason="The scale is metric", **form)
    assert (settings(web)["code"], read_decisions(web.site.store)[-1].reason) == ("CCP", "The scale is metric")
    assert save(web, "/setup/plant?at=P1", remove="true", reason="Sold").status_code == 422
    assert "P1" in settings(web)["plants"]


def test_files_that_come_first_name_the_plant(new):
    browser = new.as_("manager")
    draft = browser.drop("a.csv", "date,plant,job,mix,produced,unit\n2024-08-01,Elm,J2,fsb,100,t\n", "")
    (path,) = links(browser.get(draft), "/setup/plant")
    assert 'name="name" value="Elm"' in browser.get(path).text
    onward = save(new, path, name="Elm", type="cold", country="OTHER").headers["location"]
    assert onward == f"{draft}?done=saved" and not links(browser.get(draft), "/setup/plant")
