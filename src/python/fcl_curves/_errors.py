"""The error of the file readers."""

import re


class ReadError(ValueError):
    """A file cannot be read in full. The message is "file:line: cause", or "file: cause"."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        parts = re.match(r"(.*?)(?::(\d+))?: (.*)", message, re.DOTALL)
        self.file: str = parts[1] if parts else ""
        self.line: int | None = int(parts[2]) if parts and parts[2] else None
        self.cause: str = parts[3] if parts else message
