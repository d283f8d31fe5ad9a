"""What to do with a series. Defaults are release 942's; positions count from 0 at the first observation."""
