"""The portal's words for the ledger's names."""

from assets.methods.seam.report.wording import SOURCES
from assets.methods.vm0039.report.wording import STAGES

NO_PLANT = "No plant (in place)"
DONE = {
    "password": "Your password is changed, and your other sessions have ended.",
    "revoked": "The token no longer works.",
    "removed": "The account is removed. Its uploads and decisions stay on record.",
    "changed": "The account is changed.",
    "discarded": "The files were discarded. Nothing was submitted.",
    "close": "The period is closed, and its tonnes are numbered.",
    "export": "The package is ready to download.",
    "reports": "The reports are ready to download.",
}
STATUSES = {403: "Not allowed", 404: "Not found", 413: "Too large", 500: "Something went wrong"}
_NAMES = {
    **SOURCES,
    **STAGES,
    "vm0039": "VM0039",
    "seam": "SEAM",
    "fsb": "FSB",
    "hma": "Hot mix",
    "wma": "Warm mix",
    **{name: name.upper() for name in ("rap", "co2", "ch4", "n2o", "co", "so2", "voc", "toc", "pm", "pm10")},
    "nox": "NOx",
    "manifests": "Truck tickets",
    "utility_bills": "Bills",
    "ui": "Dagster's UI",
    "api": "API",
    "sensor": "Inbox",
    "schedule": "Nightly",
    "close": "Closing",
}


def named(name: str | None) -> str:
    text = (name or "").replace("_", " ")
    return _NAMES.get(name or "", text[:1].upper() + text[1:])
