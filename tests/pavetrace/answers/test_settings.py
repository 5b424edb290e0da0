from datetime import date

import pytest

from ledger.decisions import read_decisions
from pavetrace.answers.settings import edit_project
from pavetrace.answers.toml_edits import edited, settings_in
from schemas.errors import Refusal
from schemas.project import parse_project
from schemas.questions import Edit
from tests.support import Site

HAUL = {"job": "7", "distance": 9.5, "unit": "mi"}
FORMS = [
    "",
    "[reading]\n",
    '[reading.columns]\n"Wt Out" = "gross"\n',
    'reading = { columns = { "Wt Out" = "gross" } }\n',
    'reading.columns."Wt Out" = "gross"\n',
    '[reading]\ndistances = [{ job = "1", distance = 2, unit = "km" }]\n',
    '[[reading.distances]]\njob = "1"\ndistance = 2\nunit = "km"\n[quality]\n[reading.mixes]\nA = "fsb"\n',
    '[reading.mixes]\nA = "fsb"\n[quality]\n[reading.legs]\nrap = "to_plant"\n',
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("reading", FORMS)
def test_edits_keep_the_rest_of_the_file_however_it_is_laid_out(reading, encoding):
    text = f'# Ours\nname = "Made up"\ncode = "T"\n{reading}[plants.P1]\ntype = "drum"  # the old one\n'
    edits = [
        Edit(("reading", "columns", "Wt Out"), "net (lb)"),
        Edit(("reading", "columns", 'A "b"\n[c]'), "ignore"),
        Edit(("reading", "distances"), HAUL, appends=True),
        Edit(("reading", "files"), {"match": "P1/*", "columns": {"a": "net"}}, appends=True),
        Edit(("plants", "P1"), {"type": "batch", "country": "US"}),
        Edit(("plants", "Yard 2"), {"type": "cold", "country": None}),
        Edit(("crediting_start",), date(2024, 1, 1)),
    ]
    changed = edited(text.encode(encoding), edits)
    project = parse_project(changed)
    assert sorted(project.reading.columns.values()) == ["ignore", "net (lb)"]
    assert (project.reading.distances[-1].distance, project.reading.files[0].columns) == (9.5, {"a": "net"})
    assert {name: plant.type for name, plant in project.plants.items()} == {"P1": "batch", "Yard 2": "cold"}
    assert project.crediting_start == date(2024, 1, 1)
    assert b"# Ours" in changed
    assert b"# the old one" in changed
    last = len(project.reading.distances) - 1
    removed = edited(changed, [Edit(("reading", "distances", last), None), Edit(("plants", "Yard 2"), None)])
    assert len(parse_project(removed).reading.distances) == last
    assert list(settings_in(removed)["plants"]) == ["P1"]


def test_a_change_is_recorded_with_its_old_value_and_a_bad_one_changes_nothing(tmp_path):
    store = Site(tmp_path).settings(top='ton = "metric"').store
    store.project_file.chmod(0o640)
    edit_project(store, [Edit(("ton",), "short"), Edit(("code",), "T")], "ann", "Our scale weighs short tons")
    (decision,) = read_decisions(store)
    assert (decision.action, decision.user) == ("set", "ann")
    assert [(each["name"], each["old"], each["new"]) for each in decision.details["changes"]] == [
        ("ton", "metric", "short")
    ]
    assert store.project_file.stat().st_mode & 0o777 == 0o640
    assert edit_project(store, [Edit(("ton",), "short")], "ann", "Again") is None

    def refuse(project):
        raise Refusal(f"Not {project.gwp}")

    before = store.project_file.read_bytes()
    with pytest.raises(Refusal, match="not a field"):
        edit_project(store, [Edit(("gwp",), "AR4"), Edit(("reading", "columns", "Wt"), "weight")], "ann", "Why")
    with pytest.raises(Refusal, match="Not AR4"):
        edit_project(store, [Edit(("gwp",), "AR4")], "ann", "Why", guard=refuse)
    assert (store.project_file.read_bytes(), len(read_decisions(store))) == (before, 1)


def test_only_a_new_hot_mix_plant_in_the_us_starts_on_ap42(tmp_path):
    store = Site(tmp_path).settings(end='[plants.Old]\ntype = "drum"\ncountry = "US"').store
    added = {"New": ("batch", "usa"), "Cold": ("cold", "US"), "North": ("drum", "CA")}
    edits = [Edit(("plants", name), {"type": kind, "country": country}) for name, (kind, country) in added.items()]
    edit_project(store, edits, "manager", "More plants")
    plants = parse_project(store.project_file.read_bytes()).inventory.plants
    assert {name: plant.dryer_factors for name, plant in plants.items()} == {"New": "ap42"}
