"""A remark tells the user how a file was read, when that is no error: a unit converted, or a column left unread."""

import logging

LOGGER = logging.getLogger("deadslow")


def remark(text: str) -> None:
    """Log a warning on the logger `deadslow`. The commands print each one once, on standard error."""
    LOGGER.warning("%s", text)
