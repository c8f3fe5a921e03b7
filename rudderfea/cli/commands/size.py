"""`rudderfea size`."""

import warnings

from rudderfea.cli import terminal
from rudderfea.cli.options import CaseArgument, CaseOut, Inch
from rudderfea.cli.output import print_case
from rudderfea.design import sizing


def size(
    case: CaseArgument,
    inch: Inch = False,
    out: CaseOut = None,
) -> None:
    """Print the case with the least scantlings that pass in place of those left out."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        sized = sizing.size(case, "inch" if inch else "metric")
    print_case(sized.to_toml(), out)
    for warning in raised:
        terminal.say(str(warning.message), error=True)
