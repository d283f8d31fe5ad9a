"""The caller's side. `socket` and `signal` would double its time, so it uses the C modules under them."""

import _signal  # type: ignore[import-not-found]
import _socket
import marshal
import os
import sys

from tramoseats.system.resident import GO, LENGTH_BYTES, PATIENCE, READY, place

LOST = 1  # the exit status of a call that died
OWN_FILES = ("/dev/fd/", "/dev/tty", "/proc/")  # such a name means another file in another process


def connect(path: str) -> _socket.socket:
    connection = _socket.socket(_socket.AF_UNIX, _socket.SOCK_STREAM)
    try:
        connection.settimeout(PATIENCE)
        connection.connect(path)
        if not place.is_same_user(connection):
            raise PermissionError(f"{path} belongs to another user")
    except OSError:
        connection.close()
        raise
    return connection


def send(connection: _socket.socket, request: dict[str, object], descriptors: tuple[int, ...] = ()) -> None:
    body = marshal.dumps(request)
    as_c_integers = b"".join(descriptor.to_bytes(4, sys.byteorder) for descriptor in descriptors)
    connection.sendmsg([len(body).to_bytes(LENGTH_BYTES)], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, as_c_integers)])
    connection.sendall(body)


def call(command: str, server_module: str) -> int | None:
    """The exit status, or None if the command has not run, and will not.

    Where there is no resident process, `main` of that module is started as one, for the calls to come.
    """
    has_streams = sys.stdin and sys.stdout and sys.stderr
    names_own_file = any(name in argument for argument in sys.argv for name in OWN_FILES)
    if not place.IS_SUPPORTED or not has_streams or names_own_file:
        return None
    try:
        connection = _find_or_start(server_module)
    except OSError:
        return None
    if connection is None:
        return None
    try:
        if _is_taken(connection, command):
            return _see_through(connection)
        return None
    finally:
        connection.close()


def _find_or_start(server_module: str) -> _socket.socket | None:
    folder = place.folder()
    if not os.path.lexists(folder):
        os.makedirs(folder, place.PRIVATE, exist_ok=True)
    place.check_private(folder)
    path = f"{folder}/{place.socket_name()}"
    try:
        return connect(path)
    except (FileNotFoundError, ConnectionRefusedError):
        _start(server_module, path)
        return None


def _start(server_module: str, path: str) -> None:
    """In a session of its own and without the caller's streams, so that no Ctrl-C reaches it and no pipe waits for it."""
    script = f"import sys; sys.path[:] = sys.argv[2:]; from {server_module} import main; main(sys.argv[1])"
    os.posix_spawn(
        sys.executable,
        [sys.executable, "-c", script, path, *place.import_path()],
        os.environ,
        file_actions=[(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in (0, 1, 2)],
        setsid=True,
        setsigmask=(),
    )


def _is_taken(connection: _socket.socket, command: str) -> bool:
    umask = os.umask(0)
    os.umask(umask)
    request = {"command": command, "arguments": sys.argv, "environment": dict(os.environb), "umask": umask}
    try:
        folder = os.open(".", os.O_PATH)
        try:
            send(connection, request, (0, 1, 2, folder))
        finally:
            os.close(folder)
        if connection.recv(1) != READY:
            return False
        connection.sendall(GO)
    except OSError:
        return False
    return True


def _see_through(connection: _socket.socket) -> int:
    def interrupt(*_: object) -> None:
        connection.shutdown(_socket.SHUT_WR)

    _signal.signal(_signal.SIGTERM, interrupt)
    if _signal.getsignal(_signal.SIGINT) != _signal.SIG_IGN:  # as it is in a script's background job
        _signal.signal(_signal.SIGINT, interrupt)
    connection.settimeout(None)
    try:
        status = connection.recv(1)
    except ConnectionResetError:
        status = b""
    if status:
        return ord(status)
    program = os.path.basename(sys.argv[0])
    print(f"{program}: the resident process died half-way, so the results are not whole; run again", file=sys.stderr)
    return LOST
