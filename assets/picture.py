"""The graph as a picture for docs/architecture.md: `python -m assets.picture`."""

from assets.graph import graph
from schemas.kinds import KINDS

_RECORDS = 'records["jobs, production, manifests, ...<br>one asset for each kind"]'


def mermaid() -> str:
    """The kinds are drawn as one, and an arrow is left out where a longer path says the same."""

    def drawn(keys: list[str]) -> set[str]:
        return {"records" if key in KINDS else key for key in keys}

    lines = ["flowchart TD", _RECORDS]
    for key, inputs in graph().inputs.items():
        (name,) = drawn([key])
        implied = {each for one in inputs for each in drawn(graph().upstream(one)) - drawn([one])}
        direct = drawn(inputs) - implied - {name}
        lines += [f"{' & '.join(sorted(direct))} --> {name}"] * bool(direct)
    return "\n    ".join(dict.fromkeys(lines))


if __name__ == "__main__":
    print(mermaid())
