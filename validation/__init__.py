"""Is the rudder strong enough, and are we right?"""

from validation.convergence import converge
from validation.design import Bush, Design, Ship
from validation.findings import Check
from validation.rules import check_rules

__all__ = ["Bush", "Check", "Design", "Ship", "check_rules", "converge"]
