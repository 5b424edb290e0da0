"""Made-up studies, as short as each test allows."""

from schemas.study import parse_study
from studies.lifecycle.compare import compare_study

LANE_MILE_SY = 7040


def study_text(treatment="Thin AC overlay", own="", *, top="", road="", traffic="aadt = 2000", rest=""):
    return (
        f"{top}\n[road]\nlength_mi = 3\n{road}\n[traffic]\n{traffic}\n"
        f'[[alternatives]]\ntreatment = "{treatment}"\n{own}\n{rest}\n'
    )


def compared(*args, project=None, **parts):
    return compare_study(parse_study(study_text(*args, **parts).encode()), project)


def alternative(*args, **parts):
    return compared(*args, **parts)["alternatives"][0]


def summed(one, column="quantity", **where):
    lines = [line for line in one["inventory"] if where.items() <= line.items()]
    assert lines, where
    return sum(line[column] for line in lines)
