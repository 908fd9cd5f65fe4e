"""JSON and JSON Lines. Numbers with a point stay text, so that an identifier such as 1.10 stays whole."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ppsr_rdf._model.findings import Finding, InputError, finding
from ppsr_rdf._syntax import limits

_ESCAPES = re.compile(r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE)


class Number(str):
    """A JSON number as it was written."""


def parse_json(text: str, source: str, findings: list[Finding], *, is_line: bool = False) -> Any:
    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built = dict(pairs)
        if len(built) < len(pairs):
            repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
            findings.extend(repeated_key(key, source) for key in repeated)
        return built

    if "\\ud" in text or "\\uD" in text:  # half a surrogate pair is no character, and could not be written
        text = _ESCAPES.sub(lambda match: match[1] or "\\ufffd", text)
    try:
        document = json.loads(
            text, object_pairs_hook=build, parse_float=Number, parse_constant=lambda _: None, strict=False
        )
    except json.JSONDecodeError as error:
        place = f"{source}, column {error.colno}" if is_line else f"{source}, line {error.lineno}, column {error.colno}"
        raise InputError(f"JSON syntax error: {error.msg.removesuffix(' at')}.", place) from None
    except RecursionError:
        raise limits.too_deep(source) from None
    except ValueError:
        raise InputError("It holds a number that is thousands of digits long.", source) from None
    if text.count("{") + text.count("[") > limits.NESTING:
        _check_depth(document, source)
    return document


def repeated_key(key: str, source: str) -> Finding:
    return finding("warning", "conflict", "A key is given twice. Its last value is used.", source, value=key)


def _check_depth(document: Any, source: str) -> None:
    level = [document]
    for _ in range(limits.NESTING + 1):
        containers = (item.values() if type(item) is dict else item for item in level if type(item) in (dict, list))
        level = [child for children in containers for child in children if type(child) in (dict, list)]
        if not level:
            return
    raise limits.too_deep(source)


def parse_json_lines(path: Path, name: str, findings: list[Finding]) -> Iterator[tuple[Any, str] | Finding]:
    with path.open("rb") as file:
        for number, line in enumerate(iter(lambda: file.readline(limits.LINE_BYTES + 1), b""), 1):
            place = f"{name}, line {number}"
            if len(line) > limits.LINE_BYTES:
                raise InputError(f"The line is over the limit of {limits.LINE_BYTES // limits.MIB} MiB.", place)
            if line.isspace():
                continue
            try:
                yield parse_json(line.decode().rstrip(), place, findings, is_line=True), f"{place}, $"
            except InputError as error:
                error.finding.code = "record-skipped"
                yield error.finding


def is_json_lines(path: Path) -> bool:
    """Whether whole objects stand on lines of their own. One of the first lines may be broken."""
    with path.open("rb") as file:
        lines = [line for _ in range(6) if (line := file.readline(limits.LINE_BYTES)).strip()]
    if len(lines) < 2 or not all(line.lstrip().startswith(b"{") for line in lines[:1]):
        return False
    return any(line.startswith(b"{") and line.rstrip().endswith(b"}") for line in lines[:3])
