"""One view of JSON and XML that remembers what was read, so that the rest can be reported."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lxml.etree import _Element

_BLOCKS = frozenset({"para", "section", "title", "listitem", "markdown", "p", "br", "literalLayout"})
_TRANSLATIONS = frozenset({"value", "PT_FreeText"})


class Node:
    """Paths are names joined by `/`, with `*` for any name, `**` for any depth, `..` for the parent,
    and `|` between choices.

    XML names have no namespace here, and the items of a JSON list are children of the same name.
    """

    __slots__ = ("_step", "_taken", "_touched", "children", "name", "parent", "raw")

    def __init__(self, name: str, parent: Node | None, step: str, raw: Any) -> None:
        self.name, self.parent, self._step = name, parent, step
        self.raw = raw
        """The JSON value or XML element."""
        self.children: list[Node] = []
        self._taken = self._touched = False

    @classmethod
    def from_json(cls, value: Any, place: str, name: str = "", parent: Node | None = None) -> Node:
        node = cls(name, parent, place, value)
        if isinstance(value, dict):
            for key, child in value.items():
                node._add_json(key, f".{key}", child)
        return node

    def _add_json(self, name: str, step: str, value: Any) -> None:
        if isinstance(value, list):
            for position, item in enumerate(value):
                self._add_json(name, f"{step}[{position}]", item)
        elif value is not None:
            self.children.append(Node.from_json(value, step, name, self))

    @classmethod
    def from_xml(cls, element: _Element, file: str, parent: Node | None = None) -> Node:
        node = cls(str(element.tag).rpartition("}")[2], parent, file, element)
        node.children = [cls.from_xml(child, file, node) for child in element if isinstance(child.tag, str)]
        return node

    def __bool__(self) -> bool:
        return self.raw is not None

    @property
    def root(self) -> Node:
        return self if self.parent is None else self.parent.root

    @property
    def is_xml(self) -> bool:
        return hasattr(self.raw, "sourceline")

    @property
    def place(self) -> str:
        if self.is_xml:
            return f"{self._step}, line {self.raw.sourceline}"
        return self.parent.place + self._step if self.parent is not None else self._step

    def all(self, path: str) -> list[Node]:
        found = []
        for choice in path.split("|"):
            nodes = [self]
            for name in filter(None, choice.split("/")):
                if name == "..":
                    nodes = [node.parent for node in nodes if node.parent is not None]
                elif name == "**":
                    nodes = [each for node in nodes for each in node._walk()]
                else:
                    nodes = [child for node in nodes for child in node.children if name in (child.name, "*")]
            found += nodes
        return found

    def first(self, path: str) -> Node:
        """The first match that says anything; else a false node on which every call finds nothing."""
        return next((node for node in self.all(path) if node.has_content()), None) or Node("", None, self.place, None)

    def attribute(self, name: str) -> str:
        attributes = self.raw.attrib.items() if self.is_xml else ()
        return next((str(text).strip() for key, text in attributes if key.rpartition("}")[2] == name), "")

    def peek(self, path: str = "") -> str:
        """The text at `path`, which still counts as unread."""
        return next(filter(None, (node._text() for node in self.all(path))), "")

    def take(self, path: str = "") -> str:
        """The text at `path`, which now counts as read."""
        for node in self.all(path):
            if text := node._text():
                node.skip()
                return text
        return ""

    def take_all(self, path: str) -> list[str]:
        return [text for node in self.all(path) if (text := node.take())]

    def skip(self, path: str = "") -> None:
        """Count what is at `path` as read."""
        for found in self.all(path):
            found._taken = True
            node: Node | None = found
            while node is not None and not node._touched:
                node._touched, node = True, node.parent

    def unread(self, prefix: str = "") -> Iterator[tuple[str, str]]:
        """The path and place of each largest part that holds something and was not read."""
        for child in self.children:
            if child._touched and not child._taken:
                # In ISO's XML every other element only names a type, such as CI_Citation.
                yield from child.unread(
                    prefix if child.name[2:3] == "_" and child.name[:2].isupper() else f"{prefix}{child.name}/"
                )
            elif not child._taken and child.has_content():
                yield prefix + child.name, child.place

    def has_content(self) -> bool:
        if not self.is_xml:
            return bool(self._text()) or any(child.has_content() for child in self.children)
        has_value = self.attribute("codeListValue") or self.attribute("href") or (self.raw.text or "").strip()
        return bool(has_value) or any(c.has_content() or (c.raw.tail or "").strip() for c in self.children)

    def _walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child._walk()

    def _text(self) -> str:
        if not self.is_xml:
            if isinstance(self.raw, dict) or self.raw is None:
                return ""
            return str(self.raw).lower() if isinstance(self.raw, bool) else str(self.raw).strip()
        # An indented line is the file's layout; a line that starts at the margin is the author's break.
        paragraphs = re.split(r"\n[^\S\n]*+\n", "".join(self._xml_pieces()))
        return "\n\n".join(filter(None, (re.sub(r"\s*\n[ \t]+|[ \t]+", " ", p).strip() for p in paragraphs)))

    def _xml_pieces(self) -> Iterator[str]:
        yield self.attribute("codeListValue") or self.raw.text or ""
        for child in self.children:
            if not (child.name in _TRANSLATIONS and (child.name != "value" or child.attribute("lang"))):
                gap = "\n\n" if child.name in _BLOCKS else ""
                yield from (gap, *child._xml_pieces(), gap)
            yield child.raw.tail or ""
