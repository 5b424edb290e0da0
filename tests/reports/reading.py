"""Reads finished reports back, as a verifier would see them."""

import json
import shutil
from html.parser import HTMLParser

from pypdf import PdfReader

from assets.methods.registry import report_parts
from ledger.runs import Run
from reports.monitoring import write_run_reports


class Page(HTMLParser):
    """`tables` maps a caption to its rows of cell texts; a cell's fainter line follows a newline."""

    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.tags, self.attributes, self.headings, self.tables, self.text = set(), [], [], [], ""
        self._into = None
        self.feed(self.source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs
        if tag == "caption":
            self.tables.append([[""]])
            self._into = self.tables[-1][0]
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th", "h3"):
            self._into = self.headings if tag == "h3" else self.tables[-1][-1]
            self._into.append("")
        elif tag == "small":
            self.handle_data("\n")

    def handle_endtag(self, tag):
        if tag in ("caption", "td", "th", "h3"):
            self._into = None

    def handle_data(self, data):
        self.text += data
        if self._into is not None:
            self._into[-1] += data

    def rows(self, caption, which=0):
        """The rows of the table whose caption starts so, each by its headers."""
        _, headers, *rows = [table for table in self.tables if table[0][0].startswith(caption)][which]
        return [dict(zip(headers, row, strict=True)) for row in rows]

    def keyed(self, caption, which=0):
        return {next(iter(row.values())): row for row in self.rows(caption, which)}


def value(cell):
    return float(cell.replace(",", "").replace("\N{MINUS SIGN}", "-").removesuffix("%"))


def pages_of(run, out):
    write_run_reports(run, out, report_parts())
    return Page(out / "report.html"), Page(out / "qaqc.html")


def pdf_text(path):
    """Without white space, which depends on where lines break."""
    return squeezed("".join(page.extract_text() for page in PdfReader(path).pages))


def squeezed(text):
    return "".join(text.split()).replace("\u200b", "")


def with_results(run, folder, **tables):
    """A copy of a run with some tables of its results replaced."""
    shutil.copytree(run.folder, folder)
    (folder / "results.json").write_text(json.dumps(run.results | tables))
    return Run(folder)
