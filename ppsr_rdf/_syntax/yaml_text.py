"""YAML, built from the parser's events: every scalar stays text, and nesting and aliases are bounded."""

from collections.abc import Iterator
from typing import Any

import yaml

from ppsr_rdf._model.findings import Finding, InputError
from ppsr_rdf._syntax import limits
from ppsr_rdf._syntax.json_text import repeated_key

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})


def parse_yaml(data: bytes, source: str, findings: list[Finding]) -> Any:
    """The one document of a file, or a list of the items of several."""
    try:
        events = yaml.parse(data, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        builder = _Builder(iter(events), source, findings)
        documents = [document for document in builder.documents() if document is not None]
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        if "nesting depth" in str(error.problem):  # libyaml scans ahead, and may notice first
            raise limits.too_deep(source + line) from None
        raise InputError(f"YAML syntax error: {error.problem}.", source + line) from None
    except yaml.YAMLError as error:
        raise InputError(f"YAML syntax error: {str(error).splitlines()[0]}.", source) from None
    if len(documents) == 1:
        return documents[0]
    return [item for document in documents for item in (document if isinstance(document, list) else [document])]


class _Builder:
    def __init__(self, events: Iterator[Any], source: str, findings: list[Finding]) -> None:
        self._events, self._source, self._findings = events, source, findings
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = 0  # in values, a long text counting as several
        self._aliased = 0

    def documents(self) -> Iterator[Any]:
        for event in self._events:
            if isinstance(event, yaml.DocumentStartEvent):
                yield self._value(next(self._events), 0)

    def _value(self, event: Any, depth: int) -> Any:
        if depth > limits.NESTING:
            raise limits.too_deep(self._place(event))
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        size_before = self._size
        self._size += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            self._size += len(event.value) // 100
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, depth + 1) for item in self._until(yaml.SequenceEndEvent)]
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = value, self._size - size_before
        return value

    def _mapping(self, depth: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for event in self._until(yaml.MappingEndEvent):
            key = str(self._value(event, depth + 1))
            value = self._value(next(self._events), depth + 1)
            if key == "<<":
                for base in value if isinstance(value, list) else [value]:
                    inherited = base | inherited if isinstance(base, dict) else inherited
                continue
            if key in own:
                self._findings.append(repeated_key(key, self._place(event)))
            own[key] = value
        return inherited | own

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise InputError(f"The alias *{event.anchor} has no finished anchor before it.", self._place(event))
        value, size = self._anchors[event.anchor]
        self._size += size
        self._aliased += size
        if self._aliased > limits.YAML_ALIASED_VALUES:
            message = f"Its aliases expand past the limit of {limits.YAML_ALIASED_VALUES:,} values."
            raise InputError(message, self._place(event))
        return value

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _place(self, event: Any) -> str:
        return f"{self._source}, line {event.start_mark.line + 1}"
