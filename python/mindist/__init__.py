"""The minimum distance of linear codes, quantum codes and circuits, with a word as evidence.

>>> import mindist
>>> checks = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]]
>>> mindist.distance(parity_check=checks).distance
3

`distance`, `css_distance`, `stabilizer_distance` and `circuit_distance` give a `Result`. They take
the options of the command line as keywords, which `help(mindist.distance)` lists.
"""

from ._code import Code, read, read_each
from ._native import VERSION as __version__
from ._progress import Progress
from ._result import Bounds, Interrupted, Plot, Result, merge
from ._run import Verdict, circuit_distance, css_distance, distance, stabilizer_distance, verify

__all__ = [
    "Bounds",
    "Code",
    "Interrupted",
    "Plot",
    "Progress",
    "Result",
    "Verdict",
    "__version__",
    "circuit_distance",
    "css_distance",
    "distance",
    "merge",
    "read",
    "read_each",
    "stabilizer_distance",
    "verify",
]
