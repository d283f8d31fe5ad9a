"""Local processes as an executor that outlives its workers, and that stops at once."""

import multiprocessing
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any


def _serve(connection: Connection, parents_end: Connection) -> None:
    parents_end.close()  # so that the parent's death ends the wait
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        while True:
            function, arguments = connection.recv()
            connection.send(function(*arguments))
    except (EOFError, OSError):
        return


class _Worker:
    def __init__(self, context: Any) -> None:
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, self.connection), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()


class Pool(Executor):
    """The standard pool loses every task when one worker dies, and lets running tasks finish after Ctrl-C."""

    def __init__(self, jobs: int) -> None:
        self._tasks: SimpleQueue[tuple[Future[Any], Callable[..., Any], tuple[Any, ...]] | None] = SimpleQueue()
        self._workers = [_Worker(multiprocessing) for _ in range(jobs)]
        self._closed = False
        for index in range(jobs):
            threading.Thread(target=self._feed, args=(index,), daemon=True).start()

    def _feed(self, index: int) -> None:
        while (task := self._tasks.get()) and not self._closed:
            future, function, arguments = task
            worker = self._workers[index]
            try:
                worker.connection.send((function, arguments))
                future.set_result(worker.connection.recv())
            except Exception as error:
                future.set_exception(error)
                if not self._closed:
                    worker.stop()
                    # Forking is not safe now that there are threads.
                    self._workers[index] = _Worker(multiprocessing.get_context("spawn"))

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:  # type: ignore[override]
        future: Future[Any] = Future()
        self._tasks.put((future, function, arguments))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed = True
        for worker in self._workers:
            self._tasks.put(None)
            worker.stop()
