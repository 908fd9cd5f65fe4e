"""Times a whole process, and watches the memory of it and all its children."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

PEERS = Path(os.environ.get("PPSR_RDF_PEERS", Path(__file__).parent.parent / ".peers")).absolute()


@dataclass
class Run:
    seconds: float
    megabytes: float = 0
    output: str = ""


def tool(name):
    return Path(sys.executable).with_name(name)


def run(*command, times=1, before=None):
    """The median time and the highest memory of some runs. Exit code 1, for violations, is a success."""
    runs = []
    for _ in range(times):
        if before:
            before()
        runs.append(_once([str(part) for part in command]))
    return Run(median(each.seconds for each in runs), max(each.megabytes for each in runs), runs[0].output)


def _once(command):
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=output, stderr=errors) as process:
            watcher = MemoryWatcher(process.pid)
            process.wait()
        seconds = time.perf_counter() - start
        errors.seek(0)
        output.seek(0)
        log = errors.read()
        if process.returncode not in (0, 1) or "Traceback" in log:
            raise SystemExit(f"{' '.join(command)} failed:\n{log[-2000:]}")
        return Run(seconds, watcher.stop(), output.read() + log)


class MemoryWatcher(threading.Thread):
    """Sums resident memory, so pages that the processes share count once for each."""

    def __init__(self, pid):
        super().__init__(daemon=True)
        self._process, self._peak, self._done = psutil.Process(pid), 0, threading.Event()
        self.start()

    def run(self):
        while not self._done.wait(0.05):
            try:
                family = [self._process, *self._process.children(recursive=True)]
                self._peak = max(self._peak, sum(each.memory_info().rss for each in family))
            except psutil.Error:
                continue

    def stop(self):
        self._done.set()
        self.join()
        return self._peak / 1e6


def agree(what, *answers):
    if not answers[0] or any(answer != answers[0] for answer in answers):
        raise SystemExit(f"The answers differ, or are empty: {what}: {str(answers)[:1000]}")
