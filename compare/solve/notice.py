"""The one kind of progress that a caller should not drop."""


class Notice(str):
    """A message of progress that must stay in view, and not give way to the next."""
