"""Runs strangers' work in other processes, which are killed at its time limit. A thread could not be stopped."""

import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")

_MEMORY_BYTES = 4 << 30


class Stopped(Exception):
    """The work passed a limit, or found no free process."""


class Sandbox:
    def __init__(self, size: int) -> None:
        self._slots = threading.Semaphore(size)
        self._idle: list[subprocess.Popen[bytes]] = []
        self._all: set[subprocess.Popen[bytes]] = set()

    def call(self, seconds: float, function: Callable[..., T], *arguments: Any) -> T:
        if not self._slots.acquire(timeout=2 * seconds):
            raise Stopped("The server is busy. Try again later.")
        try:
            succeeded, result = self._exchange(seconds, (function, arguments))
        finally:
            self._slots.release()
        if not succeeded:
            raise result
        return result  # type: ignore[no-any-return]

    def _exchange(self, seconds: float, message: object) -> Any:
        process = self._process()
        assert process.stdin and process.stdout
        timer = threading.Timer(seconds, process.kill)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(message, process.stdin)
            process.stdin.flush()
            reply = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._end(process)
            raise Stopped(
                f"It was stopped at the limit of {seconds:g} seconds or {_MEMORY_BYTES >> 30} GiB of memory."
            ) from None
        finally:
            timer.cancel()
        self._idle.append(process)
        return reply

    def _process(self) -> subprocess.Popen[bytes]:
        with suppress(IndexError):
            while (process := self._idle.pop()).poll() is not None:
                self._end(process)
            return process
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._all.add(process)
        return process

    def _end(self, process: subprocess.Popen[bytes]) -> None:
        self._all.discard(process)
        with suppress(OSError), process:
            process.kill()

    def close(self) -> None:
        for process in list(self._all):
            self._end(process)


def _work() -> None:
    import os
    import time

    def outlive_no_server(server: int) -> None:
        while os.getppid() == server:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=outlive_no_server, args=(os.getppid(),), daemon=True).start()
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is set already
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.nice(5)  # pages come before queries
    while True:
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = True, function(*arguments)
        except Exception as error:
            reply = False, error
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _work()
