"""The methods that a run computes."""

from importlib import import_module
from typing import TYPE_CHECKING

from assets.methods.seam.method import SEAM
from assets.methods.vm0039.method import VM0039

if TYPE_CHECKING:
    from reports.monitoring.part import Part

METHODS = (VM0039, SEAM)


def report_parts() -> "dict[str, Part]":
    """Each method's section of the monitoring report."""
    return {method.name: import_module(f"assets.methods.{method.name}.report").PART for method in METHODS}
