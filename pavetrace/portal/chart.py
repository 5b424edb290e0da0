"""Stacked bars in the reports' style, drawn twice: a chart scaled down to a phone could not be read."""

import re
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from reports.charts import PALETTE, Spec, Value, to_svg
from reports.text import printable

_SIZES = (("wide-only", 980, 6), ("narrow-only", 330, 2))  # class, pixels, entries in a row of the legend


def bars(
    values: Sequence[Value], title: str, colours: Mapping[str, str] | None = None, *, upright: bool = False
) -> Markup:
    """`colours` gives the series their order too. Series with no value are left out of the legend."""
    present = list(dict.fromkeys(series for _, series, _ in values))
    series = {
        name: colour
        for name, colour in (colours or dict(zip(present, PALETTE, strict=False))).items()
        if name in present
    }
    rows = [
        {"name": printable(name), "series": each, "at": list(series).index(each), "value": value}
        for name, each, value in values
    ]
    names = list(dict.fromkeys(row["name"] for row in rows))
    drawn = []
    for css_class, width, columns in _SIZES:
        axis = {"labelAngle": 0, "ticks": False, "labelPadding": 6, "labelLimit": width // 3}
        encoding: Spec = {
            "x" if upright else "y": {
                "field": "name",
                "title": None,
                "axis": axis,
                "sort": names,
                "scale": {"paddingInner": 0.25},
            },
            "y" if upright else "x": {
                "field": "value",
                "type": "quantitative",
                "title": title,
                "axis": {"tickCount": 5},
            },
            "color": {
                "field": "series",
                "scale": {"domain": list(series), "range": list(series.values())},
                "legend": {"columns": 3 if upright else columns, "orient": "top"},
            },
            "order": {"field": "at"},
        }
        size = {"width": width, "height": 210 if upright else 24 * len(names)}
        mark = {"type": "bar", "aria": False}  # the page's figure has the label
        svg = to_svg({"data": {"values": rows}, "mark": mark, "encoding": encoding} | size)
        # The content security policy allows no inline style, and a chart needs none.
        plain = Markup(re.sub(r'(<[^<>]*?) style="[^"]*"', r"\1", svg))
        drawn.append(Markup('<div class="{}">{}</div>').format(css_class, plain))
    return Markup().join(drawn)
