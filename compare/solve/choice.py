"""The one place that chooses a case's reference."""

from compare.case.checked import Case

from .protocol import Reference
from .shell import ShellReference


def reference_for(case: Case) -> Reference:
    """On the case's fixed mesh, if it has one."""
    return ShellReference(case.shell)
