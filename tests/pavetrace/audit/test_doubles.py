"""The same work or serials in two projects."""

import pytest
from openpyxl import Workbook

from ledger.statements.chain import read_statements
from pavetrace import api
from pavetrace.audit.doubles import Claim, Claims
from tests.pavetrace.audit.support import close, copy_of
from tests.support import Site

SHORT_TON_T = 0.90718474
MASSES = {"production.csv": ("produced", "bitumen", "emulsion", "cement", "rap", "water"), "manifests.csv": ("net",)}


def in_place(folder, code, by=1.0, disguised=False):
    site = Site(folder, "vm0039-in-place").settings(replace={'"IPR"': f'"{code}"'})
    for file in ("jobs.csv", "equipment_logs.csv", *MASSES):
        rows = site.rows(file)
        for row in rows:
            row |= {name: round(float(row[name]) * by, 2) for name in MASSES.get(file, ()) if row[name]}
            if disguised:
                row |= {"job": f"Route {row['job']}"} | ({"unit": "short_ton"} if file in MASSES else {})
                row |= {"ticket": f"0{row['ticket'].lower()}"} if "ticket" in row else {}
        site.save(file, rows)
    if disguised:
        book, rows = Workbook(), site.rows("manifests.csv")[::-1]
        for row in (rows[0], *(row.values() for row in rows)):
            book.active.append(list(row))
        book.save(site.drop("manifests.csv").store.inbox / "loads.xlsx")
    close(site, "2024-08")
    return site


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return in_place(tmp_path_factory.mktemp("first"), "ONE")


def shared(*sites):
    claims = (
        Claim(str(n), read_statements(site.store), site.store.original, site.store.root) for n, site in enumerate(sites)
    )
    return dict(Claims().compare(*claims))


@pytest.mark.thorough
def test_work_saved_in_another_way_fails(first, tmp_path):
    again = in_place(tmp_path, "TWO", 1 / SHORT_TON_T, disguised=True)
    verdict = api.verify([first.folder, again.folder])
    tickets, production = (problem["message"] for problem in verdict["problems"])
    assert not verdict["ok"] and [each["package"] for each in verdict["statements"]] == [
        str(first.folder),
        str(tmp_path),
    ]
    assert "tickets, such as T1001 on 2024-08-27 (manifests.csv, row 2 and loads.xlsx, row 19)" in tickets
    assert "production days, such as 2,400.7 t of fsb" in production


@pytest.mark.thorough
def test_other_work_with_the_same_ticket_numbers_shares_only_its_serials(first, tmp_path):
    found = shared(first, in_place(tmp_path, "ONE", 1.2))
    assert found == {"0 and 1 both number the serials ONE-VM0039-2024-000001 to ONE-VM0039-2024-000313.": True}


@pytest.mark.thorough
def test_one_projects_statements_are_no_duplicates_until_its_history_forks(first, tmp_path):
    later, fork = copy_of(first, tmp_path / "later"), copy_of(first, tmp_path / "fork")
    close(later, "2024-09", run=False)
    close(fork, "2024-10", run=False)
    assert shared(first, later) == shared(later, later) == {}
    serials, tickets, production = shared(later, fork)
    assert "ONE-VM0039-2024-000314" in serials and "on 2024-09-02" in tickets and "on 2024-09-02" in production
