"""From a serial or a figure, down through stage and line to the row."""

from collections import defaultdict
from math import fsum
from typing import Annotated, Any

from fastapi import APIRouter, Query
from starlette.responses import Response

from assets.methods.phrases import factor_in_words
from ledger.subjects import Subject
from pavetrace import api
from pavetrace.audit.evidence import Evidence
from pavetrace.portal.access import Reviewer, Visit
from pavetrace.portal.figures import LINES_A_PAGE, Figure, Row, factor_rows_of, lines_of, totals_by
from pavetrace.portal.routes.files import Number
from schemas.errors import Refusal

router = APIRouter()
_STAGE = ("side", "source", "equation")


@router.get("/figure")
def figure_page(visit: Reviewer, figure: Annotated[Figure, Query()]) -> Response:
    stages = [
        stage | {"kg_co2e": 1000 * (stage["baseline_t"] + stage["project_t"])}
        for stage in totals_by(visit.run, ("method", *_STAGE), figure=figure)
    ]
    stage = figure.source is not None
    above = {name: value for name, value in figure.keys().items() if not (stage and name in _STAGE)}
    lines = lines_of(visit.run, figure) if stage else None
    return _page(visit, above, figure.keys() if stage else None, stages, lines, figure.page, None)


@router.get("/trace")
def trace(
    visit: Reviewer,
    serial: str = "",
    job: str = "",
    file: str = "",
    sheet: str | None = None,
    side: str = "",
    source: str = "",
    equation: str = "",
    page: Number = None,
) -> Response:
    asked = {name: text.strip() for name, text in (("serial", serial), ("job", job), ("file", file)) if text.strip()}
    if not asked:
        return _search(visit)
    try:
        traced = api.trace(
            visit.store.folder, asked.get("serial"), job=asked.get("job"), file=asked.get("file"), sheet=sheet
        )
    except Refusal as refusal:
        return _search(visit, str(refusal), **asked)
    by_stage: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for line in traced["lines"]:
        by_stage[tuple(line[name] for name in _STAGE)].append(line)
    chosen = (side, source, equation) if source else None
    stages = [
        dict(zip(_STAGE, key, strict=True)) | {"lines": len(lines), "kg_co2e": fsum(line["kg_co2e"] for line in lines)}
        for key, lines in sorted(by_stage.items())
        if chosen in (None, key)
    ]
    above, page = asked | ({"sheet": sheet} if sheet else {}), page or 1
    if chosen is None:
        return _page(visit, above, None, stages, None, page, traced)
    lines = sorted(by_stage[chosen], key=lambda line: -abs(line["kg_co2e"]))
    here = above | dict(zip(_STAGE, chosen, strict=True))
    return _page(visit, above, here, stages, lines[(page - 1) * LINES_A_PAGE : page * LINES_A_PAGE], page, traced)


def _page(
    visit: Visit,
    above: dict[str, str],
    here: dict[str, str] | None,
    stages: list[Row],
    lines: list[Row] | None,
    page: int,
    traced: dict[str, Any] | None,
) -> Response:
    """`above` is the query of the page of stages; `here`, that of one stage's lines."""
    sides = {side: fsum(s["kg_co2e"] for s in stages if s["side"] == side) for side in ("baseline", "project")}
    factors = {_factor_key(factor): factor for line in lines or () for factor in line["factors"]}
    numbers = {key: number for number, key in enumerate(factors, 1)}
    return visit.page(
        "trace.html",
        above=above,
        here=here,
        stages=stages,
        sides=sides,
        net_kg=sides["baseline"] - sides["project"],
        lines=lines,
        factors=list(factors.values()),
        number_of=lambda factor: numbers[_factor_key(factor)],
        traced=traced,
        evidence=Evidence(visit.store),
        Subject=Subject,
        in_words=lambda factor: factor_in_words({"source": None} | factor),
        factor_rows=traced["factor_rows"] if traced else factor_rows_of(visit.run, lines or []),
        number=page,
        has_more=sum(stage["lines"] for stage in stages) > page * LINES_A_PAGE,
    )


def _factor_key(factor: Row) -> tuple[Any, ...]:
    return tuple(factor[name] for name in ("name", "value", "unit", "citation"))


def _search(visit: Visit, error: str | None = None, **asked: str) -> Response:
    statements = api.statements(visit.store.folder)
    return visit.page("search.html", 404 if error else 200, statements=statements, error=error, asked=asked)
