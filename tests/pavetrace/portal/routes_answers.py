"""The routes that record a decision."""

from functools import cache

import typst

from ledger.decisions import Decision, read_decisions, record_decision, standing
from ledger.files import now
from pavetrace.answers.author import Author
from pavetrace.answers.typed import type_records
from pavetrace.answers.undoing import undo

ANYONE, UPLOADERS = "operator manager auditor", "operator manager"
ROUTES = {
    "GET /questions": (UPLOADERS, 200),
    "POST /findings/{finding_id}/answer": (UPLOADERS, 422),
    "POST /api/v1/findings/{finding_id}/answer": (UPLOADERS, 422),
    "GET /type": (UPLOADERS, 200),
    "GET /type/{kind}": (UPLOADERS, 200),
    "POST /type/{kind}": (UPLOADERS, 303),
    "GET /files/{sha256}/correct": (UPLOADERS, 200),
    "POST /files/{sha256}/correct": (UPLOADERS, 303),
    "GET /files/{sha256}/page": (ANYONE, 200),
    "GET /files/{sha256}/confirm": (UPLOADERS, 200),
    "POST /files/{sha256}/confirm": (UPLOADERS, 303),
    "GET /decisions": (ANYONE, 200),
    "GET /decisions/{number}": (ANYONE, 200),
    "GET /api/v1/decisions": (ANYONE, 200),
    "POST /decisions/{number}/undo": (UPLOADERS, 422),
    "POST /api/v1/decisions/{number}/undo": (UPLOADERS, 422),
    "POST /decisions/{number}/approve": ("manager", 303),
    "POST /api/v1/decisions/{number}/approve": ("manager", 202),
    "POST /decisions/settings/approve": ("manager", 422),
}
SHUT = {"plant": "P1", "start": "2024-01-01", "end": "2024-01-31", "reason": "Winter"}


@cache
def made_up_bill():
    lines = [
        "Made-up Electric Company",
        "Service period: 07/09/2024 to 08/18/2024",
        "Total electricity used: 3,100 kWh",
    ]
    return typst.compile("\n\n".join(lines).encode())


def furnish(web):
    type_records(web.site.store, "shutdowns", [SHUT], "operator", "Winter")
    (web.site.folder / "inbox" / "P1" / "bill.pdf").write_bytes(made_up_bill())
    web.site.write("P1/later.csv", "date,plant,job,equipment_id,type,hours\n2024-07-02,P1,J2,X3,paver,some\n").upload()


def needs(web, route):
    store = web.site.store
    if route == "GET /questions":  # other routes have waived and withdrawn the one that there is
        for number, decision in standing(read_decisions(store)).items():
            if decision.action in ("waive", "withdraw") and not decision.detail("decision"):
                undo(store, number, Author("test"), "To ask it again")
    if route.endswith(("/page", "/confirm")):
        return {"sha256": web.sha256("P1/bill.pdf"), "why": "Checked"}
    if "/correct" in route:
        return {"sha256": web.sha256("P1/later.csv"), "?": {"row": 2, "column": "hours"}, "hours": "2", "why": "Log"}
    if route.endswith("{number}/approve"):
        record_decision(store, Decision("waive", "another", now(), "Why", details={"needs_approval": True}))
        return {"number": len(read_decisions(store))}
    if "{number}" in route:
        own = next(number for number, each in enumerate(read_decisions(store), 1) if each.user == "operator")
        return {"number": own, "reason": ""}
    return {"kind": "shutdowns"} | SHUT
