"""Settings for the processes that are ours: the command line and its workers."""

import gc
import os


def relax_garbage_collector() -> None:
    """Batches make millions of containers and almost no cycles."""
    gc.set_threshold(200_000, 20, 100)


def exit_with_parent() -> None:
    """A killed parent must not leave its workers behind."""
    import multiprocessing
    import threading

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
