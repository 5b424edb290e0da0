"""Made-up papers, from plain text: as words with boxes, or as a PDF."""

import re
from pathlib import Path

from readers.documents.pages import Page, Word

LAYOUTS = Path(__file__).parent / "layouts"
_SHOWN = {
    "utility_bills": ("energy", "start", "end", "quantity", "unit", "meter", "estimated"),
    "manifests": ("ticket", "date", "gross", "tare", "net", "unit"),
}


def layouts(file):
    """{name: (text, right answers)}. "# " starts a paper, "= " is one of its records, and "~" is a page break."""
    found = {}
    for paper in re.split(r"^# ", (LAYOUTS / file).read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
        name, *lines = paper.splitlines()
        text = "\n".join(line for line in lines if not line.startswith("= "))
        found[name] = text, sorted(line[2:] for line in lines if line.startswith("= "))
    return found


def answers(proposals):
    """As the layouts write them, with "-" for a blank."""

    def cell(value):
        return (
            "-"
            if value is None
            else "estimated"
            if value is True
            else f"{value:.10g}"
            if isinstance(value, float)
            else value
        )

    rows = (
        (each.fields.get(name, False if name == "estimated" else None) for name in _SHOWN[each.kind])
        for each in proposals
    )
    return sorted(" ".join(cell(value) for value in row if value is not False) for row in rows)


def pages(text):
    """Three spaces part two phrases."""
    return [Page(number, 612, 792, list(_words(page))) for number, page in enumerate(text.split("\n~\n"), 1)]


def _words(page):
    for row, line in enumerate(page.splitlines()):
        for word in re.finditer(r"\S+", line):
            yield Word(word[0], 20 + 4.5 * word.start(), 30 + 12 * row, 20 + 4.5 * word.end(), 39 + 12 * row)


def pdf(text, page="", font="DejaVu Sans Mono"):
    """Each phrase is set where the text has it, so a proportional face keeps the columns."""
    import typst

    def placed(row, phrase):
        quoted = phrase[0].replace("\\", "\\\\").replace('"', '\\"')
        return f'#place(dx: {4.4 * phrase.start()}pt, dy: {12 * row}pt, box(width: 900pt, text("{quoted}")))'

    sheets = (
        "\n".join(
            placed(row, each)
            for row, line in enumerate(sheet.splitlines())
            for each in re.finditer(r"\S+(?: \S+)*", line)
        )
        for sheet in text.split("\n~\n")
    )
    settings = f'#set page(paper: "us-letter", margin: 20pt, {page})\n#set text(font: "{font}", size: 7.3pt)\n'
    return typst.compile((settings + "\n#pagebreak()\n".join(sheets)).encode(), ignore_system_fonts=True)
