"""Writing a file whole or not at all, and saying plainly why a file cannot be read or written."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from kesit.core.errors import FileError, InputError
from kesit.core.i18n import _


def _cause(error: OSError, path: Path) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return _("the folder does not exist")
    if os.path.isdir(path):
        return _("it is a folder")
    if error.errno == errno.ENOSPC:
        return _("the disk is full")
    if error.errno == errno.EROFS or (isinstance(error, PermissionError) and not os.path.exists(path)):
        return _("the folder is read-only; choose another folder")
    if isinstance(error, PermissionError):
        return _("it is open in another program, such as Excel, or it is read-only; close it or choose another name")
    return error.strerror or str(error)


@contextmanager
def reading(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn whatever stops a file from being read into a FileError that names it."""
    try:
        yield
    except InputError as error:
        cause = str(error)
    except FileNotFoundError:
        cause = _("there is no such file")
    except OSError as error:
        denied = _("access is denied") if isinstance(error, PermissionError) else error.strerror or str(error)
        cause = _("it is a folder") if os.path.isdir(path) else denied
    else:
        return
    raise FileError(_("Cannot open {path}: {cause}.").format(path=os.fspath(path), cause=cause))


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a crash or a full disk leaves the old one as it was."""
    target = Path(os.path.realpath(path))
    # Not tempfile: on Windows it retries for minutes in a folder that it may not write to.
    draft = target.parent / f".kesit-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise FileError(_("Cannot write {path}: {cause}.").format(path=path, cause=_cause(error, target))) from error
    finally:
        with suppress(OSError):
            draft.unlink()
