"""`./run translations`: brings the catalogues up to date, and lists what is left to do."""

import sys

from .. import front_end
from .faults import faults
from .files import FRENCH
from .sources import everything
from .update import update

front_end.install_packages()
found = everything()
update(found, FRENCH)
left = list(faults(found, FRENCH))
print(*left, f"Left to do: {len(left)}" if left else "Everything is translated.", sep="\n")
sys.exit(bool(left))
