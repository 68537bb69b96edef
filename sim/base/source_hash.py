"""Whatever is kept between runs is named after the code that made it, so that other code never reuses it."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

_ROOT = Path(__file__).parents[2]


def source_files(*folders: str) -> list[Path]:
    """Return the modules and tables in some of Deadslow's folders, such as "sim/harbour", in a fixed order."""
    found = (path for folder in folders for path in (_ROOT / folder).rglob("*") if path.suffix in (".py", ".csv"))
    return sorted(set(found), key=Path.as_posix)


def source_hash(files: Iterable[Path], also: str = "") -> str:
    """Return a short hash of some files and of `also`. It is the same whatever line ends the files have."""
    digest = hashlib.sha256(also.encode())
    for path in files:
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
