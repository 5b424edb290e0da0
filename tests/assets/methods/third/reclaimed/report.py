from reports.document import Section, paragraph
from reports.monitoring.part import Part, Wording

PART = Part(
    lambda period: Section("Reclaimed mix", [paragraph(period.title("reclaimed"))]),
    Wording("reclaimed", {}, lambda _: None),
    lambda _: "It is made up.",
)
