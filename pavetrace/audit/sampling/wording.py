"""A sample and its conclusion in words, the same in the portal, the terminal and the package."""

from typing import Any

from reports.text import counted, number

TAKEN = {
    "fact": "Rests on one record",
    "kind": "One of each kind",
    "large": "Too large to miss",
    "earlier": "Misstated in an earlier sample",
    "chance": "By chance",
}
OUTCOMES = {"agreed": "Agreed", "differs": "Differs", "unsupported": "Unsupported"}
VERDICTS = {
    "unfinished": "Not finished",
    "within": "Within materiality",
    "inconclusive": "Inconclusive",
    "material": "Materially misstated",
}
LIMIT = (
    "A sample cannot find a record that was never entered, such as a missing bill or haul. "
    "Test for those from the other end: from suppliers' statements and ticket books to the records."
)


def summary(sample: dict[str, Any], result: dict[str, Any]) -> list[str]:
    return [plan_in_words(sample), conclusion_in_words(sample, result), LIMIT]


def finding_in_words(finding: dict[str, Any]) -> str:
    """Of one that is not agreed."""
    cells = (f"{cell['label']} is {cell['new'] or 'blank'}, not {cell['old'] or 'blank'}." for cell in finding["cells"])
    direction = "understated" if finding["overstated_t"] < 0 else "overstated"
    effect = f"The credit is {direction} by {number(abs(finding['overstated_t']), 3)} t."
    return f"{' '.join(cells) or 'Nothing supports the record.'} {effect}"


def plan_in_words(sample: dict[str, Any]) -> str:
    plan, items = sample["plan"], sample["items"]
    by_chance = sum(item["taken"] == "chance" for item in items)
    rows = sum(kind["rows"] for kind in sample["population"])
    scope = sample["statement"] + (f" ({plan['method'].upper()} only)" if plan["method"] else "")
    text = (
        f'Sample {sample["sample"]} of {scope} was drawn by {sample["user"]} with the seed "{plan["seed"]}". '
        f"It has {len(items):,} of the {counted(rows, 'row')} that move the credit. "
    )
    if by_chance:
        text += f"Each of the {by_chance:,} drawn by chance stands for {number(sample['interval_t'])} t. "
    return text + f"Materiality is {plan['materiality_pct']:g}% of the {number(sample['net_t'])} t entered."


def conclusion_in_words(sample: dict[str, Any], result: dict[str, Any]) -> str:
    materiality = f"materiality ({number(sample['materiality_t'])} t)"
    bound, projected_t = f"{number(result['best_bound_t'])} t", result["projected_t"]
    confidence = f"{sample['plan']['confidence_pct']:g}% confidence"
    if result["verdict"] == "unfinished":
        left = counted(len(sample["items"]) - result["vouched"], "item")
        is_enough = result["best_bound_t"] <= sample["materiality_t"]
        outlook = f"within {materiality}" if is_enough else f"above {materiality}, so this sample cannot clear it"
        return f"{left} to vouch. If no more is misstated, the upper bound will be {bound} at {confidence}: {outlook}."
    direction = "understatement" if projected_t < 0 else "overstatement"
    projection = f"The projected {direction} is {number(abs(projected_t))} t."
    said = {
        "within": f"With {confidence} the credit is overstated by at most {bound}, which is within {materiality}.",
        "inconclusive": f"But the upper bound at {confidence} is {bound}, which is above {materiality}. "
        "Draw a larger sample, or ask for corrections.",
        "material": f"That is above {materiality}. The upper bound on overstatement at {confidence} is {bound}.",
    }
    return f"{projection} {said[result['verdict']]}"
