"""What every command that works through series shares: errors, workers and progress."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TypeVar

import click

from tramoseats.base.errors import InputError, TramoSeatsError, needs_extra
from tramoseats.system.batch import SMALL_BATCH, Failure, in_order, on_executor

Item = TypeVar("Item")
Value = TypeVar("Value")
INTERRUPTED = 130
CONNECTION_SECONDS = 10

jobs_option = click.option(
    "--jobs", type=click.IntRange(1), help="Processes for a batch. By default, one for each core."
)
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run the batch on this Dask cluster.")


def _same_destination() -> bool:
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


class Console:
    """gretl shows only standard output after a failure, so errors go there too, unless the run is silent."""

    def __init__(self, program: str, silent: bool) -> None:
        self.program, self.silent = program, silent
        self.done = self.warned = self.failed = 0

    def say(self, text: str) -> None:
        if not self.silent:
            print(text)

    def error(self, text: str) -> None:
        print(f"{self.program}: {text}", file=sys.stderr)
        if not _same_destination():
            self.say(f"{self.program}: {text}")

    def failure(self, number: int, title: str, failure: Failure) -> None:
        self.failed += 1
        self.error(f"series {number} ({title}): {failure.message}")

    def success(self, number: int, title: str, warnings: Iterable[str]) -> None:
        lines = [f"warning: series {number} ({title}): {warning}" for warning in warnings]
        self.done += 1
        self.warned += bool(lines)
        if lines:
            self.say("\n".join(lines))

    def conclude(self, where: object) -> None:
        self.say(
            f"{self.program}: {self.done} done, {self.warned} with warnings, {self.failed} failed. Results are in {where}"
        )
        if self.failed:
            sys.exit(1)

    @contextmanager
    def catching(self) -> Iterator[None]:
        try:
            yield
        except TramoSeatsError as error:
            self.error(str(error))
            sys.exit(1)
        except OSError as error:
            self.error(
                f"{error.filename or 'a file'}: cannot be written or read ({error.strerror or error}); check the folder"
            )
            sys.exit(1)
        except KeyboardInterrupt:
            self.error("interrupted")
            sys.exit(INTERRUPTED)

    def results(
        self,
        work: Callable[[Item], Value],
        items: Iterable[Item],
        jobs: int | None,
        scheduler: str | None,
        total: Callable[[], int],
    ) -> Iterator[tuple[Item, Value | Failure]]:
        """In order. A long batch on a terminal gets a progress bar, for which alone `total` is called."""
        with ExitStack() as stack:
            if scheduler:
                with needs_extra("dask"):
                    from distributed import Client
                try:
                    client = stack.enter_context(Client(scheduler, timeout=CONNECTION_SECONDS))  # type: ignore[no-untyped-call]
                except (OSError, ValueError) as error:
                    raise InputError(f"no Dask scheduler answers at {scheduler} ({error}); check the address") from None
                pairs = on_executor(work, items, client.get_executor(pure=False))
            else:
                cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
                pairs = stack.enter_context(closing(in_order(work, items, jobs or cores)))
            if not self.silent and sys.stdout.isatty() and (count := total()) >= SMALL_BATCH:
                from rich.progress import track

                yield from track(pairs, self.program, count, transient=True)
            else:
                yield from pairs
