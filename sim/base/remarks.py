"""Telling the user how a file was read, when it is no error: a unit converted, a column left unread."""

import logging

LOGGER = logging.getLogger("deadslow")


def remark(text: str) -> None:
    """The commands print each once, on standard error. A program gets them as warnings of the logger `deadslow`."""
    LOGGER.warning("%s", text)
