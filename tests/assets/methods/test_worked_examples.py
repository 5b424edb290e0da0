import re

import pytest

from tests.assets.methods.lines import kg
from tests.assets.methods.worked_examples import example_site, examples
from tests.support import found

EXAMPLES = [(page, name) for page in ("vm0039.md", "seam.md") for name in examples(page) if name != "common"]


@pytest.mark.parametrize(("page", "name"), EXAMPLES)
def test_the_docs_working_agrees_with_the_ledger(site, page, name):
    rows = re.findall(r"^\| (\w+) \| ([\d x+\-/().]+) \| ([\d,.]+) \|$", examples(page)[name], re.MULTILINE)
    run = example_site(site, page, name).run()
    ledger = kg(run)

    assert len(rows) >= 2
    assert not found(run.results, severity="block")
    for source, working, printed in rows:
        worked = eval(working.replace("x", "*"))  # the pattern admits only digits and operators
        assert ledger[source] == pytest.approx(worked, rel=1e-9), source
        assert printed == f"{worked:,.1f}", source
