"""Many series on an executor, in order, each failure kept apart."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from tramoseats.errors import TramoSeatsError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Value = TypeVar("Value")
CHUNK, CHUNKS_AHEAD = 8, 32
SMALL_BATCH = 24  # fewer series than this do not repay the start of a pool


class Failure(NamedTuple):
    """Stands for the result of a series that could not be done."""

    message: str
    unexpected: bool = False  # the fault is ours, not the input's


def guarded(work: Callable[[Item], Value], items: list[Item]) -> list[Value | Failure]:
    results: list[Value | Failure] = []
    for item in items:
        try:
            results.append(work(item))
        except TramoSeatsError as error:
            results.append(Failure(str(error)))
        except Exception as error:
            results.append(Failure(f"internal error ({type(error).__name__}: {error}); please report it", True))
    return results


def _process_pool(jobs: int) -> "Executor":
    import signal
    from concurrent.futures import ProcessPoolExecutor

    return ProcessPoolExecutor(jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))


def _alone(work: Callable[[Item], Value], item: Item) -> Value | Failure:
    with _process_pool(1) as pool:
        future = pool.submit(guarded, work, [item])
        return Failure("the process that worked on it died", True) if future.exception() else future.result()[0]


def on_executor(
    work: Callable[[Item], Value], items: Iterable[Item], executor: "Executor"
) -> Iterator[tuple[Item, Value | Failure]]:
    """Only a few chunks are ahead at any time, so memory does not grow with the batch."""
    waiting: deque[tuple[list[Item], Future[list[Value | Failure]]]] = deque()
    remaining = iter(items)
    while True:
        while len(waiting) < CHUNKS_AHEAD and (chunk := list(islice(remaining, CHUNK))):
            waiting.append((chunk, executor.submit(guarded, work, chunk)))
        if not waiting:
            return
        chunk, future = waiting.popleft()
        yield from zip(chunk, future.result(), strict=True)


def in_order(work: Callable[[Item], Value], items: Iterable[Item], jobs: int) -> Iterator[tuple[Item, Value | Failure]]:
    """On so many local processes. If one dies, a new pool goes on after the series at fault has been tried alone."""
    remaining = iter(items)
    unfinished = deque(islice(remaining, SMALL_BATCH))
    if jobs == 1 or len(unfinished) < SMALL_BATCH:
        for item in chain(unfinished, remaining):
            yield item, guarded(work, [item])[0]
        return
    from concurrent.futures import BrokenExecutor

    def remembered() -> Iterator[Item]:
        yield from list(unfinished)
        for item in remaining:
            unfinished.append(item)
            yield item

    while True:
        pool = _process_pool(jobs)
        try:
            for pair in on_executor(work, remembered(), pool):
                unfinished.popleft()
                yield pair
            return
        except BrokenExecutor:
            for _ in range(min(CHUNK, len(unfinished))):
                item = unfinished.popleft()
                yield item, _alone(work, item)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
