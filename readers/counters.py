"""Whether a series of figures is a counter, and not the amounts used in each interval."""

import numpy as np

from readers.cells.column import Floats


def rises_like_a_counter(values: Floats) -> bool:
    """A counter falls only when it is replaced. A few small figures may rise by chance."""
    values = values[~np.isnan(values)]
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    if not rises or rises < 8 * falls:
        return False
    return rises >= 5 or bool(values[0] > (10 if rises > 1 else 100) * steps.max())
