"""Turns a draft into a record. Nothing is judged here: a value that cannot be read is handed on as it is."""

import json
import re
from collections.abc import Callable
from datetime import date
from typing import Any

from ppsr_rdf._model.entries import Draft, ReadOptions
from ppsr_rdf._model.fields import Field, record_fields
from ppsr_rdf._model.names import explain_unknown, fields_named
from ppsr_rdf._model.record import UNTAGGED, Record, Unreadable
from ppsr_rdf._values import addresses, dates, formats, languages, licences, places, text
from ppsr_rdf._values.text import BadValue

MULTILINGUAL = frozenset({"text", "agent", "theme", "place"})
_PARSERS: dict[str, Callable[[str], Any]] = {
    "url": addresses.parse_url,
    "email": addresses.parse_email,
    "integer": text.parse_count,
    "size": text.parse_count,
    "boolean": text.parse_boolean,
    "licence": licences.parse_licence,
    "language": languages.parse_language,
    "place": places.parse_place,
    "format": formats.parse_format,
    "mediaType": formats.parse_media_type,
}
_PLAIN = frozenset({"text", "code", "agent"})
_REPORTS_REPAIRS = frozenset({"date", "url"})
_LIST_SEPARATOR = re.compile(r"\s*[;,|\n]\s*")


def normalise(draft: Draft, options: ReadOptions) -> Record:
    """Repairs are added to the findings of `draft`."""
    record = Record()
    record.iri, record.source, record._iris = draft.iri, draft.source, draft.iris
    record._places = dict(draft.blanks)
    reader = _ValueReader(draft, options, record._places)
    for key, field in record_fields().items():
        given = draft.values.get(key)
        value = reader.read(field, given) if given else None
        if value is None and options.defaults:
            given = [(default, "--set " + key) for name, default in options.defaults if name == key]
            value = reader.read(field, given)
        if value is not None and given:
            record[key] = value
            record._places[key] = given[0][1]
    if "distribution" in record:
        _tidy_distributions(record, draft)
    return record


class _ValueReader:
    def __init__(self, draft: Draft, options: ReadOptions, item_places: dict[str, str]) -> None:
        self._draft = draft
        self._date_order = options.date_order
        self._item_places = item_places

    def read(self, field: Field, given: list[tuple[Any, str]]) -> Any:
        """The value of a field: a list if it may have, or wrongly has, several."""
        values: list[Any] = []
        for raw, place in given:
            self._collect(field, raw, place, values)
        if len(values) > 1:
            if not field.many and field.kind in MULTILINGUAL:
                values = _merge_languages(values)
            if field.kind != "object":
                values = list({repr(value): value for value in values}.values())
        if not values:
            return None
        return values if field.many or len(values) > 1 else values[0]

    def _collect(self, field: Field, raw: Any, place: str, values: list[Any]) -> None:
        if isinstance(raw, str):
            self._collect_text(field, raw, place, values)
        elif isinstance(raw, list | tuple):
            if field.kind == "place" and len(raw) == 4 and all(_is_number(item) for item in raw):
                return self._collect_text(field, ",".join(map(str, raw)), place, values)
            for position, item in enumerate(raw):
                self._collect(field, item, f"{place}[{position}]" if ", $" in place else place, values)
        elif isinstance(raw, dict):
            self._collect_map(field, raw, place, values)
        elif raw is not None:
            plain = raw.isoformat() if isinstance(raw, date) else str(raw).lower() if raw is True else str(raw)
            self._collect_text(field, "false" if raw is False else plain, place, values)
        return None

    def _collect_text(self, field: Field, raw: str, place: str, values: list[Any]) -> None:
        given = text.clean(raw)
        if given is not raw and text.has_control_characters(raw):
            self._note(field, "repaired", "Control characters were replaced with spaces.", place, given)
        if not given:
            return
        if field.kind in _PLAIN:
            values.append(given)
            return
        try:
            value = self._parse(field, given, place)
        except BadValue as error:
            values.extend(self._parse_as_list(field, given, place) or [_unreadable(given, str(error), place)])
            return
        if value != given and field.kind in _REPORTS_REPAIRS:
            self._note(field, "repaired", f"The {field.kind} was rewritten in its standard form.", place, given)
        values.append(value)

    def _parse(self, field: Field, given: str, place: str) -> Any:
        if field.kind == "date":
            return dates.parse_date(given, self._date_order)
        if field.kind in _PARSERS:
            return _PARSERS[field.kind](given)
        if field.kind == "object":
            return self._object(field, self._sole_member(field, given), place)
        if concept := field.vocabulary.find(given):
            return concept.label
        if concept := field.vocabulary.find_near(given):
            self._note(field, "derived", f'The nearest term, "{concept.label}", is used.', place, given)
            return concept.label
        if field.kind == "theme":
            return given
        raise BadValue

    def _parse_as_list(self, field: Field, given: str, place: str) -> list[Any]:
        """Several terms or languages in one string. It counts only if some part can be read."""
        parts = [part for part in _LIST_SEPARATOR.split(given) if part]
        if not field.many or field.kind not in ("term", "language") or not 1 < len(parts) < 50:
            return []
        values: list[Any] = []
        for part in parts:
            self._collect_text(field, part, place, values)
        return [] if all(isinstance(value, Unreadable) for value in values) else values

    @staticmethod
    def _sole_member(field: Field, given: str) -> dict[str, str]:
        """An object that is given as just its address or its name."""
        key = "url" if addresses.try_url(given) else "name"
        if not fields_named(key, field):
            raise BadValue
        return {key: given}

    def _collect_map(self, field: Field, raw: dict[Any, Any], place: str, values: list[Any]) -> None:
        if field.kind == "object":
            if item := self._object(field, raw, place):
                values.append(item)
                self._item_places[f"{field.key}-{len(values)}"] = place
            elif not raw:
                self._note(field, "placeholder", "An empty item is left out.", place, None)
        elif field.kind == "place" and "type" in raw:
            try:
                values.append(places.parse_place(raw))
            except BadValue as error:
                values.append(_unreadable(_as_json(raw), str(error), place))
        elif field.kind == "agent" and raw.keys() & {"name", "@value"}:
            self._collect(field, raw.get("name") or raw.get("@value"), place, values)
            for key in raw.keys() - {"name", "@value", "@type"}:
                self._draft.leave_out(f"{field.name}.{key}", place)
        elif field.kind in MULTILINGUAL and all(languages.parse_tag(str(tag)) or tag == "" for tag in raw):
            values.extend(self._translations(field, raw, place))
        elif raw:
            values.append(_unreadable(_as_json(raw), "It is an object, not a single value.", place))

    def _translations(self, field: Field, raw: dict[str, Any], place: str) -> list[Any]:
        """One item for each language. The languages of a name stay together, since they name one thing."""
        items: list[Any] = []
        for tag, given in raw.items():
            texts: list[Any] = []
            self._collect(field, given, place, texts)
            language = languages.parse_tag(tag) or UNTAGGED
            for each in texts:
                plain = language == UNTAGGED or type(each) is not str or places.is_geometry(each)
                items.append(each if plain else {language: each})
        return items if field.kind == "text" else _merge_languages(items)

    def _object(self, field: Field, raw: dict[Any, Any], place: str) -> dict[str, Any]:
        given: dict[str, list[tuple[Any, str]]] = {}
        for name, value in raw.items():
            at = f"{place}.{name}" if ", $" in place else place
            found = fields_named(str(name), field)
            if len(found) == 2 and field.part:  # foaf:img stands for a media item's type and its file
                found = found[1:] if addresses.is_url(value) else found[:1]
            if len(found) == 1:
                given.setdefault(found[0].key, []).append((value, at))
            elif value not in (None, ""):
                self._draft.note("warning", "unknown-field", explain_unknown(str(name), field), at)
        read = ((key, self.read(member, given[key])) for key, member in field.members.items() if key in given)
        return {key: value for key, value in read if value is not None}

    def _note(self, field: Field, code: str, message: str, place: str, value: str | None) -> None:
        self._draft.note("info", code, message, place, field=field.name, value=value)


def _merge_languages(values: list[Any]) -> list[Any]:
    """Join texts in different languages into one map. A second text in the same language stays apart."""
    merged: dict[str, str] = {}
    apart = []
    for value in values:
        texts = value if isinstance(value, dict) else {UNTAGGED: value}
        if isinstance(value, Unreadable) or any(merged.get(tag, t) != t for tag, t in texts.items()):
            apart.append(value)
        else:
            merged |= texts
    if not merged:
        return apart
    return [merged[UNTAGGED] if merged.keys() == {UNTAGGED} else merged, *apart]


def _tidy_distributions(record: Record, draft: Draft) -> None:
    """Keep each fact once, so that a record reads back from RDF as it was."""
    members = record_fields()["distribution"].members
    landing_page = next(filter(addresses.is_url, record.get("datasetExternalUrl", ())), None)
    for position, item in enumerate(record["distribution"]):
        if not isinstance(item, dict):
            continue
        if type(item.get("format")) is str and (media_type := formats.try_media_type(item["format"])):
            item.setdefault("mediaType", media_type)
            if item["mediaType"] == media_type:
                del item["format"]
        if type(item.get("mediaType")) is str and formats.known_format(name := formats.parse_format(item["mediaType"])):
            item.setdefault("format", name)
        implied = {
            "mediaType": formats.media_type_of(item.get("format")),
            "accessURL": item.get("downloadURL"),
            "license": record.get("license") if len(item) > 1 else None,
        }
        if landing_page and "downloadURL" not in item and "accessURL" not in item:
            item["accessURL"] = landing_page
            reason = "A distribution with no address is reached through the dataset's web page."
            draft.note("info", "derived", reason, record.source, field="distribution.accessURL", value=landing_page)
        record["distribution"][position] = {k: item[k] for k in members if k in item and item[k] != implied.get(k)}


def _unreadable(given: str, why: str, place: str) -> Unreadable:
    value = Unreadable(given)
    value.why, value.place = why, place
    return value


def _as_json(raw: dict[Any, Any]) -> str:
    return text.clean(json.dumps(raw, ensure_ascii=False, default=str, skipkeys=True))


def _is_number(item: object) -> bool:
    return re.fullmatch(r"-?\d+(\.\d+)?", str(item)) is not None
