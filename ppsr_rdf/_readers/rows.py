"""What the readers of other standards share: a mapping as table rows, which also becomes its documentation."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from ppsr_rdf._model.entries import Draft, Entry, unmapped
from ppsr_rdf._model.fields import record_fields
from ppsr_rdf._model.findings import Finding
from ppsr_rdf._model.record import UNTAGGED
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values import addresses, dates, languages, licences, places
from ppsr_rdf._values.periods import Period, add_periods
from ppsr_rdf._values.text import BadValue

_FILLERS = frozenset({"null", "none", "n/a", "unknown", "-", "undefined", "not-provided"})


class Row(NamedTuple):
    path: str
    target: str
    """A field key. With a rule, the keys that the rule fills."""
    rule: Callable[[list[Node], Draft], None] | None = None
    """Takes the nodes at `path`, even if there are none. Its docstring is shown to users."""


def same_names(*keys: str) -> list[Row]:
    return [Row(key, key) for key in keys]


def apply(rows: Iterable[Row], root: Node, draft: Draft | None = None) -> Draft:
    """Run the rows in order, then report what none of them read."""
    draft = draft or Draft(root.place)
    for row in rows:
        if row.rule:
            row.rule(root.all(row.path), draft)
        else:
            for node in root.all(row.path):
                copy(node, row.target, draft)
    draft.findings += left_out(root)
    return draft


def left_out(root: Node) -> list[Finding]:
    first_places: dict[str, str] = {}
    for path, place in root.unread():
        first_places.setdefault(path, place)
    return [unmapped(path, place) for path, place in first_places.items()]


def read_objects(source: Source, rows: Iterable[Row]) -> Iterator[Entry]:
    """A draft for each object of a JSON, JSON Lines or YAML file."""
    for item in source.objects():
        yield item if isinstance(item, Finding) else apply(rows, Node.from_json(*item))


def copy(node: Node, key: str, draft: Draft, language: str = "") -> None:
    """Give a field the text of a node. A field for one value keeps its first, so later rows are fallbacks."""
    field, text = record_fields()[key], node.peek()
    if not text or (field.kind == "term" and not field.mandatory and not is_term(key, text)):
        return
    if text.lower() in _FILLERS and field.kind not in ("text", "term"):
        node.skip()
        draft.note("info", "placeholder", "This filler is left out.", node.place, field=key, value=text)
        return
    if key == "title":
        text = " ".join(text.split())
    tag = languages.parse_tag(language or node.attribute("lang")) if field.kind == "text" else None
    value = {tag: text} if tag else text
    earlier = [each for each, _ in draft.values.get(key, ())]
    if field.many or (tag or UNTAGGED) not in map(_language_of, earlier):
        draft.add(key, value, node.place)
    elif value not in earlier:
        return
    node.skip()


def _language_of(value: Any) -> str:
    return next(iter(value)) if isinstance(value, dict) else UNTAGGED


def is_term(key: str, text: str) -> bool:
    vocabulary = record_fields()[key].vocabulary
    return bool(vocabulary.find(text) or vocabulary.find_near(text))


def copy_html(node: Node, key: str, draft: Draft, language: str = "") -> None:
    """As `copy`, for sources that allow markup in their text."""
    if re.search(r"(?:<|&lt;)/(?:p|div|span|a|b|i|em|strong|li|h\d)(?:>|&gt;)|<br ?/?>", text := node.peek()):
        from ppsr_rdf._syntax.xml_text import text_of_html

        node.raw = text_of_html(text)
        draft.note("info", "repaired", "HTML markup was removed.", node.place, field=key)
    copy(node, key, draft, language)


def html_abstract(nodes: list[Node], draft: Draft) -> None:
    """Without HTML markup."""
    for node in nodes:
        copy_html(node, "abstract", draft)


def ignore(nodes: list[Node], _draft: Draft) -> None:
    """These only describe the structure of the source."""
    for node in nodes:
        node.raw = None


def join(key: str) -> Callable[[list[Node], Draft], None]:
    def rule(nodes: list[Node], draft: Draft) -> None:
        """All of them, joined."""
        if parts := dict.fromkeys(filter(None, (node.take() for node in nodes))):
            fill(draft, key, "\n\n".join(parts), nodes[0].place)

    return rule


def objects(key: str, **paths: str) -> Callable[[list[Node], Draft], None]:
    def rule(nodes: list[Node], draft: Draft) -> None:
        for node in nodes:
            if (item := members(node, **paths)) not in (earlier for earlier, _ in draft.values.get(key, ())):
                draft.add(key, item, node.place)

    rule.__doc__ = "; ".join(f"{member} from {path or 'its text'}" for member, path in paths.items()) + "."
    return rule


def identifiers(nodes: list[Node], draft: Draft) -> None:
    """A DOI, else the first. The others are kept beside it."""
    add_identifiers(draft, [(node.take(), node.place) for node in nodes])


def date_ranges(start: str, end: str) -> Callable[[list[Node], Draft], None]:
    def rule(nodes: list[Node], draft: Draft) -> None:
        """Several periods give the earliest start and latest end, and are kept as collectionPeriod."""
        if nodes:
            add_periods(draft, [(node.take(start), node.take(end)) for node in nodes], nodes[0].place)

    return rule


def add_interval(nodes: list[Node], draft: Draft) -> None:
    """An ISO 8601 interval, which may be open at either end. A single date is both start and end."""
    periods: list[Period] = []
    for node in nodes:
        if text := node.take():
            ends = [text, text] if dates.try_date(text) else re.split(r"\s*/\s*|\s+(?:-|to)\s+", text)
            start, end = ends if len(ends) == 2 else (text, "")
            if {start.lower(), end.lower()} & _FILLERS:
                draft.note(
                    "info", "placeholder", "This filler is left out.", node.place, field="datasetStartDate", value=text
                )
            periods.append((_unless_open(start), _unless_open(end)))
    add_periods(draft, periods, nodes[0].place if nodes else draft.source)


def _unless_open(end: str) -> str | None:
    return None if end.lower() in {*_FILLERS, "..", "present", "now", "ongoing"} else end


def is_future(text: str) -> bool:
    iso = dates.try_date(text)
    return iso is not None and dates.first_day(iso) > date.today().isoformat()


def fill(draft: Draft, key: str, value: Any, place: str) -> None:
    """Add a value unless the field has one."""
    if key not in draft.values:
        draft.add(key, value, place)


def members(node: Node, **paths: str) -> dict[str, str]:
    """An object of a record, from the paths of its members."""
    return {key: text for key, path in paths.items() if (text := node.take(path))}


def add_identifiers(draft: Draft, candidates: list[tuple[str, str]], not_its_own: Iterable[str] = ()) -> None:
    """The first DOI identifies the dataset, else the first candidate. The others are kept beside it."""
    found = {text: place for text, place in reversed(candidates) if text}
    texts = list(dict.fromkeys(text for text, _ in candidates if text))
    if not texts:
        return
    others = {addresses.find_doi(text) for text in not_its_own}
    dois = [text for text in texts if (doi := addresses.find_doi(text)) and doi not in others]
    chosen = (dois or texts)[0]
    draft.add("identifier", chosen, found[chosen])
    for text in texts:
        if text != chosen and not (dois and addresses.find_doi(text) == addresses.find_doi(chosen)):
            draft.add("alternateIdentifier", text, found[text])


def add_box(draft: Draft, node: Node, *paths: str, forgive: bool = True) -> None:
    """`paths` lead to west, south, east and north. A box that is wrong in any other way gets its finding later."""
    west, south, east, north = sides = [node.take(path) for path in paths]
    with suppress(ValueError):
        if forgive and float(south) > float(north):
            message = "South was above north, so the two are swapped."
            draft.note(
                "warning", "repaired", message, node.place, field="datasetGeographicCoverage", value="; ".join(sides)
            )
            sides = [west, north, east, south]
    if any(sides):
        draft.add("datasetGeographicCoverage", "; ".join(sides), node.place)


def add_polygon(draft: Draft, corners: list[tuple[str, str]], place: str) -> None:
    """`corners` are longitude and latitude. The text is parsed as WKT afterwards, like any other."""
    ring = corners if corners[:1] == corners[-1:] else corners + corners[:1]
    points = ", ".join(f"{x} {y}" for x, y in ring)
    draft.add("datasetGeographicCoverage", f"POINT ({points})" if len(ring) == 1 else f"POLYGON (({points}))", place)


def add_place_name(draft: Draft, node: Node) -> None:
    name = node.peek()
    try:
        is_name = places.parse_place(name) == name and name.lower() not in _FILLERS
    except BadValue:
        is_name = False
    if is_name:
        draft.add("datasetGeographicCoverage", node.take(), node.place)


def add_licence(draft: Draft, texts: Iterable[str], place: str, *, prose: str = "") -> None:
    """The first text that is a known licence; else one that `prose` names; else the first URL or text."""
    given = [text for text in texts if text and text.lower() not in _FILLERS]
    known = [text for text in given if licences.is_known(text)]
    named = next(filter(None, map(licences.find_licence, [*given, prose])), None)
    if "license" in draft.values:
        return
    links = set(re.findall(r"(?i)https?://\S*licen[cs]e\S*[\w/]", prose))
    if not named and not given and len(links) == 1:
        named = links.pop()
    if named and not known:
        draft.derive("license", named, place, "The statement of rights names this licence.")
    elif given:
        draft.add("license", (known or list(filter(addresses.is_url, given)) or given)[0], place)


def add_distributions(draft: Draft, found: list[tuple[dict[str, Any], str]]) -> None:
    """The first download link is also the DMM's downloadURL, and a licence that all share is the dataset's."""
    downloads = [(item["downloadURL"], place) for item, place in found if "downloadURL" in item]
    if usable := [download for download in downloads if addresses.try_url(download[0])]:
        fill(draft, "downloadURL", *usable[0])
    for item, place in found:
        if item and item != {"downloadURL": draft.first("downloadURL")}:
            draft.add("distribution", item, place)
    shared = {licences.parse_licence(item.get("license", "")) for item, _ in found if item}
    if len(shared) == 1 and all(shared) and "license" not in draft.values:
        draft.derive("license", shared.pop(), found[0][1], "Taken from the distributions, which all have this licence.")
