-- One row for each flag that does not merely follow from another.
from scoped_flags anti join consequences using (id)
