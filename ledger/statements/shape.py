"""What a statement holds; see docs/statements.md. Months read "2024-06"; `_t` is tonnes CO2e.

What is not required came with format 2.
"""

from typing import Any, Literal, NotRequired, TypedDict


class Credit(TypedDict):
    """One method's calendar year. Every year with a line so far is listed, whether or not it gains tonnes."""

    method: str
    vintage: int
    net_t: float  # the year's creditable sum through the closing month: period_t + adjustment_t + earlier_t
    period_t: float  # from this statement's own months
    adjustment_t: float  # changes to months that were closed before
    earlier_t: float  # net_t in the statement before
    baseline_t: float  # the two sides of period_t
    project_t: float
    numbered_before: int
    deficit_in_t: float  # what earlier years lack, made good from this one
    tonnes: int  # numbered by this statement: net_t - numbered_before - deficit_in_t, rounded down
    carried_t: float  # what is left: a fraction of a tonne, or below zero a deficit for later years
    first_serial: str | None
    last_serial: str | None
    later_deficit_t: NotRequired[float]  # kept unnumbered, within carried_t, for what later years lack
    waiting_t: NotRequired[float]  # rises that net_t leaves out
    uncertainty_pct: NotRequired[float | None]  # of net_t, at 90%; None where no input has one stated


class Input(TypedDict):
    kind: Literal["factor", "instrument"]
    name: str
    uncertainty_pct: float | None
    exposure_t: float  # the net moves by 1% of this when the input is 1% higher


class Interval(TypedDict):
    """The 90% interval of one method's net, over the years that the statement enters."""

    method: str
    vintages: list[int]
    net_t: float
    uncertainty_pct: float | None
    low_t: float | None
    high_t: float | None
    stated: list[Input]  # largest effect first
    unstated: list[Input]


class Balance(TypedDict):
    method: str
    serials: int
    net_t: float
    numbered_now: int


class Cause(TypedDict):
    """Neighbouring rows of one table that changed in the same way."""

    change: str  # added, corrected, superseded, removed, withdrawn, estimate_replaced, or finding
    file: str
    sha256: str | None
    sheet: str | None
    row: int | None
    last_row: int | None


class Adjustment(TypedDict):
    """The change to one unit's closed months in one year."""

    method: str
    vintage: int
    credit_unit: str | None
    change_t: float
    reason: Literal["late_data", "recalculated", "held", "not_additional", "released"]
    causes: list[Cause]


Outcome = Literal["released", "moved", "small", "explained", "waiting", "debit_stands"]


class Reason(TypedDict):
    user: str
    decided_at: str
    reason: str


class Rise(TypedDict):
    """A unit's closed months in one year that would earn more than the statement before counted."""

    method: str
    vintage: int
    credit_unit: str | None
    rise_t: float
    waiting_t: float  # the part that does not count
    outcome: Outcome
    reasons: list[Reason]
    causes: list[Cause]


class Unreconciled(TypedDict):
    """What the differences between two records change in a unit's entries."""

    method: str
    credit_unit: str | None
    item: str
    change_t: float


class ChangedValue(TypedDict):
    name: str
    old: str | None
    new: str | None


class Confirmation(TypedDict):
    """The manager saw the review with this hash, and then closed."""

    user: str
    review_sha256: str
    lacking: list[str]  # what the report was known to lack


class HeldUnit(TypedDict):
    method: str
    credit_unit: str
    held_t: float  # through the closing month
    findings: list[str]
    releasable_t: NotRequired[float]  # what its release may add with no reason


class Original(TypedDict):
    file: str
    sha256: str
    size_bytes: int


class Software(TypedDict):
    version: str
    sha256: str


# "from" is a keyword, so this one cannot be a class.
Content = TypedDict(
    "Content",
    {
        "format": int,
        "edition": NotRequired[int],  # of the rulings
        "statement": str,  # "S001"
        "project": str,
        "code": str,
        "from": str,
        "through": str,
        "closed_at": str,
        "closed_by": str,
        "credits": list[Credit],
        "adjustments": list[Adjustment],
        "changed_settings": list[str],  # the project file and factor files that differ from the statement before
        "changed_values": NotRequired[list[ChangedValue]],
        "rises": NotRequired[list[Rise]],
        "unasked_t": NotRequired[float],  # rises let through since the last reason, as together they are under a tonne
        "uncorroborated": NotRequired[list[dict[str, Any]]],  # as in the results, for the units that it enters
        "unreconciled": NotRequired[list[Unreconciled]],
        "uncertainty": NotRequired[list[Interval]],
        "confirmation": NotRequired[Confirmation | None],
        "left_held": list[HeldUnit],
        "open_findings": list[dict[str, Any]],  # blocking findings that touch the period: id, rule, file, row, message
        "originals": list[Original],
        "decisions": list[dict[str, Any]],
        "project_sha256": str,
        "egrid_year": int,
        "software": Software,
        "files": dict[str, str],  # SHA-256 of each other file in the statement's folder
        "previous_sha256": str | None,
        "public_key": str,  # Ed25519, in hexadecimal
    },
)


class Sealed(Content):
    """statement.json with its own SHA-256 and signature, as `close` prints it and the reports receive it."""

    sha256: str
    signature: str
