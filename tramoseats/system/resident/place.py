"""Where a resident process is found, and who may talk to it."""

import _socket
import os
import stat
import sys

from tramoseats.base.version import VERSION

IS_SUPPORTED = sys.platform == "linux"
PRIVATE = 0o700
# Python, the C library and the linear algebra read these only as they start.
EARLY_VARIABLES = ("PYTHON", "LANG", "LC_", "TZ", "LD_", "NPY_", "OPENBLAS_", "OMP_", "MKL_")
RIGHTS = (b"Uid", b"Gid", b"Groups", b"Cap", b"NoNewPrivs", b"Seccomp", b"Cpus_allowed")  # see proc(5)
NAMESPACES = ("mnt", "net", "user")
LARGE_PRIME = 2**64 - 59


def folder() -> str:
    base = os.environ.get("XDG_RUNTIME_DIR") or os.environ.get("TMPDIR") or "/tmp"
    return os.path.abspath(f"{base}/tramoseats-{os.geteuid()}")


def check_private(path: str) -> None:
    """Raises OSError unless it is a folder, and no link to one, that only this user can enter."""
    status = os.lstat(path)
    is_own_folder = stat.S_ISDIR(status.st_mode) and status.st_uid == os.geteuid()
    if not is_own_folder or stat.S_IMODE(status.st_mode) != PRIVATE:
        raise PermissionError(f"{path} is not a folder of your own with mode {PRIVATE:o}")


def is_same_user(connection: _socket.socket) -> bool:
    """The system vouches for the other end: see SO_PEERCRED in unix(7)."""
    credentials = connection.getsockopt(_socket.SOL_SOCKET, _socket.SO_PEERCRED, 12)  # three C integers
    _process, user, _group = memoryview(credentials).cast("I")
    return user == os.geteuid()


def _digest(facts: object) -> str:
    """hashlib would take longer to import than the whole client."""
    return f"{int.from_bytes(ascii(facts).encode()) % LARGE_PRIME:016x}"


def _own(name: str) -> list[bytes]:
    with open(f"/proc/self/{name}", "rb") as file:
        return file.readlines()


def import_path() -> list[str]:
    return [os.path.abspath(entry) for entry in sys.path]


def installation() -> str:
    """How the names of this installation's sockets begin."""
    return _digest((sys.prefix, sys.version, __file__, VERSION))


def socket_name() -> str:
    """What a child cannot take on from its caller is in the name, so a caller that differs gets another process."""
    circumstances = (
        import_path(),
        sorted(item for item in os.environ.items() if item[0].startswith(EARLY_VARIABLES)),
        [line for line in _own("status") if line.startswith(RIGHTS)],
        _own("limits"),
        _own("cgroup"),
        os.getpriority(os.PRIO_PROCESS, 0),
        [os.readlink(f"/proc/self/ns/{name}") for name in NAMESPACES],
    )
    return f"{installation()}-{_digest(circumstances)}"
