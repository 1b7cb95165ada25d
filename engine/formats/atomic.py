"""Writes that leave either the old file or the new one, never a part."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from ..model import BadInput


def write_atomic(path: str | Path, data: bytes) -> None:
    write_together({Path(path): data})


def write_together(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until every one is whole on the disk."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file():  # a pipe must be fed, not replaced; a folder refuses
                path.write_bytes(data)
                continue
            target = Path(os.path.realpath(path))  # a link stays a link
            drafts[target] = target.with_name(f".{secrets.token_hex(8)}.part")
            _write_draft(drafts[target], data, target)
        for path, draft in drafts.items():
            draft.replace(path)
    except (OSError, ValueError) as error:
        raise BadInput(f"Cannot write {path}: {reason(error)}.") from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def reason(error: Exception) -> str:
    """The system's words for why a file cannot be read or written."""
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    if target.exists() and not os.access(target, os.W_OK):  # renaming would get past a read-only file
        raise PermissionError(errno.EACCES, "the file is read-only")
    with draft.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    with contextlib.suppress(OSError):  # there may be no old file, or no modes on this disk
        shutil.copymode(target, draft)
