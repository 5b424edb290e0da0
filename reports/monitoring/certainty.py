"""How much of a result was measured, and which inputs move it most."""

from collections import defaultdict
from typing import NamedTuple

from reports.document import Block, Section, paragraph, table
from reports.monitoring.part import Wording
from reports.monitoring.period import Period, Row, total
from reports.text import number, percent, signed

BASES = ("measured", "estimated", "default", "contingency")
STEP = 0.2
_INPUTS_SHOWN = 10


class Effect(NamedTuple):
    input: str
    kind: str
    if_higher_t: float
    if_lower_t: float


def certainty(period: Period, wording: Wording, meaning: str, *more: Block) -> Section:
    """`meaning` says what each basis stands for under the method."""
    lines = _creditable(period, wording)
    blocks = [paragraph("Nothing is creditable in this period.")]
    if not lines:
        return Section("Data basis and sensitivity", blocks)
    method = paragraph(
        f"Each input is changed by {STEP:.0%} on every line that uses it, with all else as it is. Values worked "
        "out from it stay the same, and nothing is held, released or tested for additionality again."
    )
    shown = [paragraph(meaning), _shares(lines), *more, method, _sensitivity(period, wording)]
    return Section("Data basis and sensitivity", shown)


def effects(period: Period, wording: Wording) -> list[Effect]:
    """Largest first."""
    reductions: dict[str, float] = defaultdict(float)
    for row in _creditable(period, wording):
        if monitored := wording.measured(row):
            reductions[monitored.name] += row["reduction_t"]
    found = [Effect(name, "Quantity", STEP * tonnes, -STEP * tonnes) for name, tonnes in reductions.items()]
    found += [
        Effect(wording.factor(row["name"]), "Factor", row["if_higher_t"], row["if_lower_t"])
        for row in period.query("factor_effects", wording.method, step=STEP)
        if row["name"] not in wording.fixed_factors
    ]
    return sorted((effect for effect in found if _size(effect)), key=lambda effect: (-round(_size(effect), 6), effect))


def _size(effect: Effect) -> float:
    return max(abs(effect.if_higher_t), abs(effect.if_lower_t))


def _creditable(period: Period, wording: Wording) -> list[Row]:
    return [row for row in period.query("activity", wording.method) if row["counts"]]


def _shares(lines: list[Row]) -> Block:
    def cells(label: str, **chosen: str) -> list[str]:
        row = [label]
        for side in ({"side": "baseline"}, {"side": "project"}, {}):
            part, whole = total(lines, "co2e_t", **side, **chosen), total(lines, "co2e_t", **side)
            row += [number(part)] * bool(side) + [percent(part / whole if whole else None)]
        return row

    return table(
        "Emissions behind the creditable total, by the basis of their quantity",
        ["Basis", ">Baseline, t CO2e", ">Share of baseline", ">Project, t CO2e", ">Share of project", ">Share of both"],
        BASES,
        lambda basis: cells(basis.capitalize(), basis=basis),
        total=cells("Total"),
    )


def _sensitivity(period: Period, wording: Wording) -> Block:
    result_t = abs(total(period.months(wording.method), "creditable_t"))
    return table(
        "Inputs that move the creditable total most, t CO2e",
        ["Input", "Kind", f">{STEP:.0%} higher", f">{STEP:.0%} lower", ">Change, as a share of the credit"],
        effects(period, wording)[:_INPUTS_SHOWN],
        lambda effect: [
            effect.input,
            effect.kind,
            signed(effect.if_higher_t),
            signed(effect.if_lower_t),
            percent(_size(effect) / result_t if result_t else None),
        ],
    )
