"""Where a resident process is found, and who may talk to it. `launcher.c` names the sockets."""

import os
import socket
import stat
import struct
import sys

from tramoseats.base.version import VERSION
from tramoseats.system.resident import PATIENCE

IS_SUPPORTED = sys.platform == "linux"
PRIVATE = 0o700
CREDENTIALS = struct.Struct("iII")  # process, user and group: see SO_PEERCRED in unix(7)


def folder() -> str:
    bases = [os.environ.get(name, "") for name in ("XDG_RUNTIME_DIR", "TMPDIR")]
    base = next(filter(os.path.isabs, bases), "/tmp")
    return f"{base}/tramoseats-{os.geteuid()}"


def check_private(path: str) -> None:
    """Raises OSError unless it is a folder, and no link to one, that only this user can enter."""
    status = os.lstat(path)
    is_own_folder = stat.S_ISDIR(status.st_mode) and status.st_uid == os.geteuid()
    if not is_own_folder or stat.S_IMODE(status.st_mode) != PRIVATE:
        raise PermissionError(f"{path} is not a folder of your own with mode {PRIVATE:o}")


def is_same_user(connection: socket.socket) -> bool:
    """The system vouches for the other end."""
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, CREDENTIALS.size)
    _process, user, _group = CREDENTIALS.unpack(credentials)
    return bool(user == os.geteuid())


def connect(path: str) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    try:
        connection.settimeout(PATIENCE)
        connection.connect(path)
        if not is_same_user(connection):
            raise PermissionError(f"{path} belongs to another user")
    except OSError:
        connection.close()
        raise
    return connection


def installation() -> str:
    return f"{VERSION} in {os.path.realpath(__file__)} for {os.path.realpath(sys.prefix)}"
