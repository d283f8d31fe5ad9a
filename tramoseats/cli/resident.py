"""`tramoseats resident`: the processes that TRAMOSEATS_RESIDENT=1 has started."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import click

from tramoseats.system.resident import STATUS, STOP, client, place

LONGEST_ANSWER = 1000  # bytes


def _ask_each(request: str) -> Iterator[tuple[Path, str]]:
    """The socket and the answer of each process of this installation. A killed process's socket is passed over."""
    if not place.IS_SUPPORTED:
        return
    folder = Path(place.folder())
    if not folder.exists():
        return
    try:
        place.check_private(str(folder))
    except OSError as error:
        raise click.ClickException(f"{error}, so no resident process is used; remove it") from None
    for path in sorted(folder.glob(f"{place.installation()}-*")):
        try:
            with closing(client.connect(str(path))) as connection:
                client.send(connection, {"command": request})
                answer = connection.recv(LONGEST_ANSWER).decode()
        except (FileNotFoundError, ConnectionError):
            continue
        except OSError as error:
            raise click.ClickException(f"the process at {path} does not answer ({error})") from None
        yield path, answer


@click.group()
def resident() -> None:
    """The warm process that `tramo` and `seats` use when TRAMOSEATS_RESIDENT=1."""


@resident.command()
def status() -> None:
    """Say whether one is running. The exit status is 1 if not."""
    lines = [f"Running: {answer}, at {path}" for path, answer in _ask_each(STATUS)]
    click.echo("\n".join(lines) or "No resident process is running.")
    if not lines:
        raise SystemExit(1)


@resident.command()
def stop() -> None:
    """End it. Calls that are under way finish."""
    lines = [f"Stopped the process at {path}" for path, _answer in _ask_each(STOP)]
    click.echo("\n".join(lines) or "No resident process is running.")
