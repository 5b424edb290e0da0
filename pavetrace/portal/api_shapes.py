"""What the JSON API answers. `_t` is tonnes CO2e; numbers are not rounded. Later releases may add fields."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class _Shape(BaseModel):
    """Only the fields declared here leave the server."""


class Problem(_Shape):
    detail: str = Field(description="The cause and the mend.")


class Blank(_Shape):
    name: str
    label: str
    type: Literal["text", "number", "date", "choice"]
    choices: dict[str, str] = Field(description="Each value, and its label.")
    default: str | float | None
    required: bool


class Answer(_Shape):
    id: str
    label: str
    fields: list[Blank]
    role: Literal["operator", "manager"] = Field(description="The least that may give it.")


class Waiver(_Shape):
    user: str
    decided_at: str
    reason: str


class Finding(_Shape):
    id: str = Field(description="The same from run to run.")
    rule: str
    severity: Literal["block", "warn"]
    file: str | None
    sheet: str | None
    row: int | None = Field(description="As an editor numbers it.")
    message: str
    title: str | None = Field(None, description="The question, in an operator's words.")
    cause: str | None = Field(None, description="The same for findings that one answer settles.")
    at_stake_t: float | None = None
    answers: list[Answer] = []
    waived: Waiver | None = Field(None, description="A waived finding holds nothing, whatever its severity.")


class GivenAnswer(BaseModel):
    model_config = ConfigDict(extra="forbid")

    answer: str = Field(description="The id of one of the finding's answers.")
    values: dict[str, str | float] = Field({}, description="By the names of that answer's fields.")
    reason: str = Field("", max_length=2000, description="Needed to correct, withdraw or waive.")


class GivenReason(BaseModel):
    reason: str = Field("", max_length=2000, description="Needed to undo.")


class Decision(_Shape):
    number: int
    action: str
    summary: str
    user: str
    decided_at: str
    reason: str
    state: Literal["in force", "awaiting approval", "undone", "turned down"]
    approved_by: str | None


class Decided(_Shape):
    decision: Decision
    run: str = Field(description="The id of the run that applies it.")


class Total(_Shape):
    kind: str
    measure: str | None = Field(description="The energy, material, mix or type of machine.")
    rows: int
    quantity: float | None
    unit: str | None
    first: str | None
    last: str | None


class Accepted(_Shape):
    file: str = Field(description="Its path on record.")
    sha256: str
    user: str
    received_at: str


class Receipt(_Shape):
    accepted: list[Accepted] = Field(description="Files whose bytes were already on record are not listed.")
    totals: list[Total]
    findings: list[Finding] = Field(description="From these files alone. The run adds the cross-checks.")
    run: str | None = Field(description="The id of the run that takes them in.")


class RunState(_Shape):
    id: str
    state: Literal["waiting", "working", "done", "failed"]
    message: str


class Month(_Shape):
    method: str
    month: str
    baseline_t: float
    project_t: float
    reduction_t: float
    creditable_t: float
    held_t: float


class _Intensity(_Shape):
    plant: str | None
    job: str | None
    tonnes: float | None = Field(description="Of mix.")
    intensity_kg_per_t: float | None
    components_kg_per_t: dict[str, float | None]


class Job(_Intensity):
    status: Literal["creditable", "held", "not_additional"]
    benchmark_kg_per_t: float | None
    reduction_t: float
    creditable_t: float


class Footprint(_Intensity):
    total_t: float


class LoneFact(_Shape):
    method: str
    credit_unit: str
    plant: str | None
    job: str | None
    fact: str
    value: str | None = Field(description="Like the file and row, given only to an account that has every plant.")
    at_stake_t: float
    file: str | None
    row: int | None


class Results(_Shape):
    computed_at: str
    months: list[Month]
    jobs: list[Job]
    footprints: list[Footprint]
    findings: list[Finding]
    uncorroborated: list[LoneFact]


class _Open(BaseModel):
    """A trace has every field that `pavetrace trace --json` prints."""

    model_config = ConfigDict(extra="allow")


class Factor(_Open):
    name: str
    value: float
    unit: str | None
    citation: str | None


class Origin(_Open):
    file: str | None
    sha256: str | None
    sheet: str | None
    row: int | None


class Line(_Open):
    side: Literal["baseline", "project"]
    source: str
    equation: str
    gas: str
    quantity: float
    unit: str | None
    kg_co2e: float
    factors: list[Factor]
    origin: Origin


class Trace(_Open):
    serial: str | None = None
    lines: list[Line] = Field(description="Of a serial, the baseline lines less the project lines come to 1,000 kg.")
