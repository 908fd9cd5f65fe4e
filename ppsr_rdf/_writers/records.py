"""Records as JSON, JSON Lines and YAML."""

from typing import IO, Any

import orjson

from ppsr_rdf._model.rdf import Nodes
from ppsr_rdf._model.record import Record
from ppsr_rdf._writers import Output, Writer


class JsonList:
    """A JSON list that is written a few items at a time."""

    def __init__(self, file: IO[bytes], depth: int = 0) -> None:
        self._file, self._depth, self._separator = file, depth, b"\n"
        file.write(b"[")

    @staticmethod
    def encode(items: list[Any], depth: int = 0) -> bytes:
        return orjson.dumps(items, option=orjson.OPT_INDENT_2)[1:-2].replace(b"\n", b"\n" + b"  " * depth)[1:]

    def write(self, encoded: bytes) -> None:
        if encoded:
            self._file.write(self._separator + encoded)
            self._separator = b",\n"

    def close(self) -> None:
        self._file.write(b"\n" + b"  " * self._depth + b"]\n")


class JsonWriter(Writer):
    def __init__(self, file: IO[bytes], catalog: Record | None = None) -> None:
        super().__init__(file, catalog)
        self._list = JsonList(file)

    @classmethod
    def encode(cls, datasets: list[Output]) -> bytes:
        return JsonList.encode([dataset.record for dataset in datasets])

    def write(self, encoded: bytes) -> None:
        self._list.write(encoded)

    def finish(self, closing: Nodes) -> None:
        self._list.close()


class JsonLinesWriter(Writer):
    @classmethod
    def encode(cls, datasets: list[Output]) -> bytes:
        return b"".join(orjson.dumps(dataset.record) + b"\n" for dataset in datasets)


class YamlWriter(Writer):
    @classmethod
    def encode(cls, datasets: list[Output]) -> bytes:
        import yaml

        plain = orjson.loads(orjson.dumps([dataset.record for dataset in datasets]))  # without our subclasses
        dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
        return yaml.dump(plain, Dumper=dumper, allow_unicode=True, sort_keys=False, width=110).encode()
