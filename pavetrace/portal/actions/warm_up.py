"""Loads Dagster and Great Expectations, which take seconds, before anyone waits for them."""

import gc

from assets.graph import graph
from assets.quality.suites import load_beside
from pavetrace.checking import check_uploads
from pavetrace.portal.actions import Order
from schemas.project import parse_project


def perform(order: Order) -> None:
    load_beside()
    graph()
    project = parse_project(b'name = "Warming up"\ncode = "WARM"')
    check_uploads([(b"job,process,project_type\n1,cir,roadway\n", "jobs.csv", None)], project)
    gc.freeze()  # the libraries' objects last, so no collection need look at them again
