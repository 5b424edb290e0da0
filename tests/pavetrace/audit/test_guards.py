"""What may and may not be numbered once months are closed. Figures are worked from VM0039's 10.2 kg a truck mile."""

import pytest

from ledger.database import scalar
from ledger.decisions import waive, withdraw
from ledger.runs import last_run
from ledger.statements.books import open_books
from ledger.statements.keys import signing_key
from ledger.statements.rises import Doubt, open_accounts, weigh
from ledger.trace.serial import trace_serial
from pavetrace import api
from pavetrace.audit.close import accept_review
from pavetrace.audit.review import review_close
from schemas.errors import Refusal
from tests.pavetrace.audit.support import close, copy_of, reduction_kg, sign_again, with_tables
from tests.support import Site, found

TRUCK = '[[factors]]\nname = "truck"\nvalue = {}\nunit = "kg/mi"\nsource = "Made up"'
AUGUST_T = 313.2889506  # the case's creditable tonnes
SEPTEMBER_OF_R3 = "select sum(reduction_kg) / 1000 from closed_lines where job = 'R3' and month = '2024-09-01'"
LONG_HAUL_T = 500 * 10.2 / 1000


@pytest.fixture(scope="module")
def august(tmp_path_factory):
    """Closed with one more ticket, of 500 logged miles."""
    site = Site(tmp_path_factory.mktemp("august"), "vm0039-in-place")
    ticket = {"ticket": "L1", "net": 0.1, "trips": 5, "distance": 100, "distance_basis": "logged"}
    site.save("extra.csv", [site.rows("manifests.csv")[2] | ticket])
    site.first = close(site, "2024-08")
    return site


@pytest.fixture(scope="module")
def risen(august, tmp_path_factory):
    """Then a kinder truck factor, with its source."""
    site = copy_of(august, tmp_path_factory.mktemp("risen")).settings(end=TRUCK.format(5.1))
    site.run()
    return site


def only(items):
    (item,) = items
    return item


def test_a_rise_is_a_question_and_stops_a_close(risen):
    finding = only(found(last_run(risen.store).results, "closed_months_rose", "block"))
    assert finding["at_stake_t"] > LONG_HAUL_T / 2 and finding["holds"] == []
    assert "factor truck from nothing to 5.1 kg/mi" in finding["message"]
    with pytest.raises(Refusal, match="--reason"):
        close(risen, "2024-09", run=False)


@pytest.mark.thorough
def test_a_rise_waits_while_new_months_are_numbered_and_counts_once_it_has_a_reason(risen, tmp_path):
    site = copy_of(risen, tmp_path)
    review = review_close(site.store, "2024-09")
    second = close(site, "2024-09", run=False, leave_held=True).data
    credit = only(second["credits"])
    assert (credit["earlier_t"], credit["adjustment_t"]) == (pytest.approx(AUGUST_T - LONG_HAUL_T), 0)
    assert (credit["tonnes"], credit["waiting_t"]) == (review["tonnes"], pytest.approx(review["needs_reason_t"]))
    assert {"name": "factor truck", "old": None, "new": "5.1 kg/mi"} in second["changed_values"]

    waive(site.store, "rise", "The fleet's own fuel records", "manager")
    third = close(site, "2024-10").data
    credit = only(third["credits"])
    assert credit["net_t"] == pytest.approx(sum(m["creditable_t"] for m in last_run(site.store).results["months"]))
    assert credit["tonnes"] == review["tonnes_with_reason"] - review["tonnes"] > 0
    assert {each["reason"] for rise in third["rises"] for each in rise["reasons"]} == {"The fleet's own fuel records"}
    assert reduction_kg(trace_serial(site.store, credit["last_serial"])["lines"]) == pytest.approx(1000)

    sign_again(site.store, "S003", signing_key(site.store), lambda data: data.update(rises=[]))
    assert "Its rises" in only(api.verify(site.folder)["problems"])["message"]  # and all else verifies


@pytest.mark.thorough
def test_a_confirmation_is_of_the_figures_reviewed(risen, august):
    review = review_close(risen.store, "2024-09")
    confirmation, _ = accept_review(risen.store, "2024-09", "manager", None, review["review_sha256"], False)
    assert confirmation["user"] == "manager" and "regulatory surplus" in confirmation["lacking"]
    with pytest.raises(Refusal, match="changed since they were reviewed"):
        accept_review(august.store, "2024-09", "manager", None, review["review_sha256"], False)


@pytest.mark.thorough
def test_a_withdrawal_is_its_own_reason(august, tmp_path):
    site = copy_of(august, tmp_path)
    withdraw(site.store, "extra.csv", None, "Another firm's ticket", "operator")
    statement = close(site, "2024-09")
    rise, traced = only(statement.data["rises"]), trace_serial(site.store, "IPR-VM0039-2024-000400")
    assert only(traced["decisions"])["summary"] == "Withdrew extra.csv"
    assert (rise["rise_t"], rise["waiting_t"]) == (pytest.approx(LONG_HAUL_T), 0)
    assert only(rise["reasons"])["reason"] == "Another firm's ticket"


@pytest.mark.thorough
def test_a_shorter_crediting_period_drops_no_closed_debit_even_with_a_reason(seam, tmp_path):
    site = copy_of(seam, tmp_path).settings(top="crediting_start = 2024-06-01")
    run, closed = site.run(), seam.statements[-1]
    winter_t = sum(month["reduction_t"] for month in closed.run.results["months"] if month["month"] < "2024-06")
    with open_books(run, "2024-08", closed, assume_reason=True) as books:
        standing = [rise for rise in books.adjustments.rises if rise["outcome"] == "debit_stands"]
        assert sum(rise["waiting_t"] for rise in standing) == pytest.approx(-winter_t) and winter_t < -1
        assert only(books.credits)["tonnes"] == 0


def test_a_job_held_from_september_earns_for_august(august, tmp_path):
    run = with_tables(august.first.run, tmp_path, units="true as held, date '2024-09-01' as held_from")
    with open_books(run, "2024-09", None) as books, open_books(august.first.run, "2024-09", None) as unheld:
        (credit,), held_t = books.credits, sum(unit["held_t"] for unit in books.left_held)
        loss_t = scalar(unheld.db, SEPTEMBER_OF_R3)  # it is not additional, so its loss counts
        assert credit["net_t"] == pytest.approx(AUGUST_T - LONG_HAUL_T + loss_t)
        assert credit["net_t"] + held_t == pytest.approx(only(unheld.credits)["net_t"]) and held_t > 200


def test_a_month_after_the_last_bill_holds_its_plants_year(seam, tmp_path):
    early = {"method": "seam", "plant": "A1", "credit_unit": "A1 2024-07", "month": "2024-07", "message": "No bill."}
    run = with_tables(seam.statements[-1].run, tmp_path, results={"unclosable": [early]})
    with open_books(run, "2024-06", None) as books:
        assert books.left_held == [] and books.unclosable == []
    with open_books(run, "2024-07", None) as books:
        assert only(books.credits)["tonnes"] == 0 and len(books.left_held) == 7
        assert {id_ for unit in books.left_held for id_ in unit["findings"]} == {only(books.unclosable)["id"]}


def lot(id_, kg, unit="J", **more):
    return {
        "id": id_,
        "method": "m",
        "vintage": 2024,
        "credit_unit": unit,
        "kind": "adjustment",
        "reduction_kg": kg,
    } | more


@pytest.mark.parametrize(
    ("waiting", "entered", "excuses", "unasked_kg", "counted_kg"),
    [
        ([], [lot("a", 900)], {}, 0, 900),
        ([], [lot("a", 600), lot("b", 600, "K")], {}, 0, 0),  # together they come to a tonne
        ([], [lot("a", 600)], {}, 600, 0),  # as they do over two statements
        ([], [lot("a", 5000), lot("b", -5000, "K")], {}, 0, -5000),  # one job's fall does not hide another's rise
        ([], [lot("a", 5000), lot("b", -5000, "K")], {"moved": {"a": 5000}}, 0, 0),
        ([], [lot("a", 9000)], {"releasable": {("m", "J"): 7000}}, 0, 7000),
        ([lot("w", 9000, waiting=1.0, left=0.0)], [lot("a", -9000)], {}, 0, 0),  # undone, and nothing is deducted
        ([lot("w", 9000, waiting=1.0, left=0.0)], [lot("a", -9500)], {}, 0, -500),
        ([lot("w", 9000, waiting=1.0, left=0.0)], [lot("a", 2000)], {"explained": {"a": []}}, 0, 2000),
    ],
)
def test_what_counts_with_no_new_reason(waiting, entered, excuses, unasked_kg, counted_kg):
    accounts = open_accounts(waiting, entered)
    weigh(accounts, *(excuses.get(name, {}) for name in ("releasable", "moved", "explained")))
    Doubt([account for account in accounts if account.outcome == "waiting"], unasked_kg).settle(has_reason=False)
    assert sum(account.counted_kg for account in accounts) == pytest.approx(counted_kg)
    lots = [lot for account in accounts for lot in account.settled_lots()]
    assert sum(lot["reduction_kg"] * lot["left"] for lot in lots) == pytest.approx(counted_kg)
