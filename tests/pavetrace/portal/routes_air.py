"""The air report and the mix footprints. The shared project has no plant on AP-42, so it has nothing to export."""

_ANYONE = "operator manager auditor"
ROUTES = {
    "GET /inventory/caers": (_ANYONE, 404),
    "GET /mixes": (_ANYONE, 200),
    "GET /mixes/mix": (_ANYONE, 200),
    "GET /mixes/sheet": (_ANYONE, 404),  # test_estimates.py prints one
    "GET /mixes/workbook": (_ANYONE, 200),
}


def needs(web, route):
    return {"?": {"plant": "P1", "design": "fsb"}} if route == "GET /mixes/mix" else {}
