"""The workbook's sheets and their columns, in the order that a reader meets them."""

from reports.workbook.sheet import AMOUNT, EXACT, MONTH, WHOLE, Column

_METHOD, _VINTAGE, _UNIT = Column("Method", 9), Column("Vintage", 9, "0"), Column("Job or plant-month", 22)
_PLACE = (Column("File", 40), Column("Sheet"), Column("Row", 8, "0"))

SHEETS = {
    "Credits": (
        _METHOD,
        _VINTAGE,
        Column("Rises left out t", 12, AMOUNT),
        Column("Net t", 14, AMOUNT),
        Column("Numbered before", 12, WHOLE),
        Column("Earlier deficit t", 12, AMOUNT),
        Column("Available t", 14, AMOUNT),
        Column("Later deficit t", 12, AMOUNT),
        Column("Tonnes", 10, WHOLE),
        Column("Carried t", 12, AMOUNT),
        Column("Tonnes in the statement", 13, WHOLE),
        Column("Agrees", 8),
        Column("First serial", 28),
        Column("Last serial", 28),
    ),
    "Months": (
        _METHOD,
        Column("Month", 10, MONTH),
        *(Column(title, 14, AMOUNT) for title in ("Baseline t", "Project t", "Reduction t", "Creditable t")),
    ),
    "Units": (
        _METHOD,
        _VINTAGE,
        _UNIT,
        Column("Status", 16),
        Column("Reduction t", 14, AMOUNT),
        Column("Counts", 8, "0"),
        Column("Creditable t", 14, AMOUNT),
    ),
    "Lines": (
        _METHOD,
        _UNIT,
        Column("Month", 9, MONTH),
        Column("Side", 9),
        Column("Source"),
        Column("Equation", 15),
        Column("Item", 16),
        Column("Gas", 6),
        Column("Basis", 11),
        Column("Quantity", 14, AMOUNT),
        Column("Unit", 6),
        Column("Share", 9, "0.000000"),
        Column("kg CO2e per unit", 13, EXACT),
        Column("kg CO2e", 14, AMOUNT),
        Column("Reduction kg", 14, AMOUNT),
        Column("Counts", 8, "0"),
        Column("Lines", 8, WHOLE),
        *_PLACE,
    ),
    "Rates": (Column("Gas", 6), Column("kg CO2e per unit", 16, EXACT), Column("Factors", 130)),
    "Factors": (
        Column("Factor", 48),
        Column("Gas", 6),
        Column("Value", 14, EXACT),
        Column("Unit", 14),
        Column("Kind", 12),
        Column("Citation", 130),
        Column("Uncertainty %", 12, EXACT),
    ),
    "Factor rows": (Column("Factor", 48), *_PLACE, Column("Numerator", 16, EXACT), Column("Denominator", 16, EXACT)),
    "Adjustments": (
        _METHOD,
        _VINTAGE,
        _UNIT,
        Column("Change t", 12, AMOUNT),
        Column("Reason", 14),
        Column("Cause", 16),
        *_PLACE,
        Column("Last row", 8, "0"),
    ),
    "Rises": (
        _METHOD,
        _VINTAGE,
        _UNIT,
        Column("Rise t", 12, AMOUNT),
        Column("Left out t", 12, AMOUNT),
        Column("Why", 110),
    ),
    "One record": (_METHOD, _UNIT, Column("Fact", 60), Column("Value", 22), Column("At stake t", 12, AMOUNT), *_PLACE),
}

GUIDE = (
    ("Credits", "Whole tonnes by method and year: the net, less tonnes numbered before and other years' deficits."),
    ("Months", "Baseline, project and reduction by month, summed from Lines. Tonnes are t CO2e."),
    ("Units", "Each job or plant-month by year. One that is held or not additional counts only if it is a loss."),
    (
        "Lines",
        "Quantity x share x rate. Every month through the closing one is here, since a year's credit is cumulative.",
    ),
    ("Rates", "Each rate as the product of its factors."),
    ("Factors", "Each factor and its citation. Change a value or a quantity, and the totals follow."),
    (
        "Factor rows",
        "The records behind each factor of the kind 'records'. Where it is a ratio, it is worked from these.",
    ),
    ("Adjustments", "Changes to months that earlier statements closed. Lines already includes them."),
    ("Rises", "Closed months that would earn more. What has no reason yet is in Lines, and Credits leaves it out."),
    ("One record", "Facts that no second record bears out. Their tonnes at stake can overlap, so they are not summed."),
)
