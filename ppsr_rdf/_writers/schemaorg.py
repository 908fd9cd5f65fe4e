"""schema.org Dataset, by the rules of Google Dataset Search."""

import json
from typing import IO, Any

from ppsr_rdf._model.findings import Finding, finding
from ppsr_rdf._model.rdf import Nodes
from ppsr_rdf._model.record import Record, all_texts, as_list, display, readable
from ppsr_rdf._values import addresses, formats, licences, places
from ppsr_rdf._writers import Output, Writer
from ppsr_rdf._writers.plain import distributions, human_languages, interval, without_gaps
from ppsr_rdf._writers.records import JsonList

CONTEXT = {"@vocab": "https://schema.org/"}
_SHORTEST, _LONGEST = 50, 5000


def schema_org(record: Record, findings: list[Finding], page_url: str | None = None) -> dict[str, Any]:
    """`record` holds no unreadable value. What Google would refuse goes to `findings`."""
    pages = record.get("datasetExternalUrl", [])
    identifier = display(record.get("identifier"))
    doi = addresses.find_doi(identifier)
    access = display(record.get("accessRights"))
    contact = {"name": display(record.get("contactName")), "email": display(record.get("contactEmail"))}
    if "title" not in record:
        findings.append(finding("warning", "missing", "Google needs a title.", record.source, field="title"))
    return without_gaps(
        {
            "@type": "Dataset",
            "@id": record.iri,
            "name": display(record.get("title")),
            "description": _description(record, findings),
            "identifier": addresses.doi_url(doi) if doi else identifier,
            "url": page_url or display(pages),
            "sameAs": pages if page_url else pages[1:],
            "version": display(record.get("version")),
            "datePublished": display(record.get("dateSubmitted")),
            "dateModified": display(record.get("modified")),
            "keywords": list(dict.fromkeys(all_texts([record.get("keyword"), record.get("taxon")]))),
            "inLanguage": human_languages(record),
            "license": _licence(display(record.get("license"))),
            "isAccessibleForFree": True if access == "Open access" else None,
            "conditionsOfAccess": access,
            "creditText": display(record.get("bibliographicCitation")),
            "creator": [_organisation(name) for name in record.get("creator", ())],
            "copyrightHolder": _organisation(record.get("rightsHolder")),
            "publisher": _organisation(record.get("publisher")),
            "maintainer": {"@type": "Organization", **contact} if any(contact.values()) else None,
            "funder": [_organisation(funder.get("name")) for funder in record.get("funder", ())],
            "measurementTechnique": display(record.get("samplingProtocolMethod") or record.get("methodAbstract")),
            "variableMeasured": list(all_texts(record.get("valuesMeasured"))),
            "temporalCoverage": interval(record),
            "spatialCoverage": _one_or_all([_place(place) for place in record.get("datasetGeographicCoverage", ())]),
            "distribution": [_download(item) for item in distributions(record) if "downloadURL" in item],
        }
    )


def _description(record: Record, findings: list[Finding]) -> str:
    """A short abstract is lengthened only with what the record states elsewhere."""
    text = abstract = display(record.get("abstract"))
    for key in ("title", "methodAbstract", "usageGuide", "bibliographicCitation"):
        if len(text) < _SHORTEST and key in record:
            text = f"{text}\n\n{display(record[key])}".strip()
    if len(text) > _LONGEST:
        text = (
            text[: _LONGEST - 1].rsplit(" ", 1)[0]
            if " " in text[_LONGEST - 100 : _LONGEST - 1]
            else text[: _LONGEST - 1]
        )
        text += "…"
    if len(text) < _SHORTEST:
        message = f"Google ignores a dataset whose description has fewer than {_SHORTEST} characters."
        findings.append(
            finding("warning", "bad-value", message, record.source, field="abstract", value=abstract or None)
        )
    elif text != abstract:
        message = f"The description was fitted to Google's {_SHORTEST} to {_LONGEST:,} characters."
        findings.append(finding("info", "repaired", message, record.source, field="abstract"))
    return text


def _licence(licence: str) -> Any:
    """Google wants the URL of one version. A licence that has none is given by its name."""
    url = licences.licence_iri(licence)
    if url and not url.startswith("https://w3id.org/ppsr-rdf/"):
        return url
    return {"@type": "CreativeWork", "name": licences.licence_name(licence)} if licence else None


def _organisation(name: Any) -> dict[str, str] | None:
    """A record does not say whether a name is a person's, and Google takes only these two types."""
    text = display(name)
    return {"@type": "Organization", "url" if addresses.is_url(text) else "name": text} if text else None


def _place(place: Any) -> dict[str, Any]:
    text = display(place)
    if not places.is_geometry(text):
        return {"@type": "Place", "sameAs" if addresses.is_url(text) else "name": text}
    west, south, east, north = box = places.envelope(places.boxes_of(text))
    if (west, south) == (east, north):
        return {"@type": "Place", "geo": {"@type": "GeoCoordinates", "latitude": south, "longitude": west}}
    corners = " ".join(map(places.number, (box.south, box.west, box.north, box.east)))
    return {"@type": "Place", "geo": {"@type": "GeoShape", "box": corners}}


def _download(item: dict[str, Any]) -> dict[str, Any]:
    name = item.get("format")
    return {
        "@type": "DataDownload",
        "contentUrl": display(item["downloadURL"]),
        "name": display(item.get("title")),
        "encodingFormat": display(item.get("mediaType") or formats.media_type_of(name) or name),
        "contentSize": " ".join(f"{size} B" for size in as_list(item.get("byteSize"))[:1]),
        "license": _licence(display(item.get("license"))),
    }


def _one_or_all(items: list[Any]) -> Any:
    return items[0] if len(items) == 1 else items


class SchemaOrgWriter(Writer):
    """One dataset is one object, ready to paste into its page. Several are a list of such objects."""

    uses_catalog = True

    def __init__(self, file: IO[bytes], catalog: Record | None = None) -> None:
        super().__init__(file, catalog)
        self._only: dict[str, Any] | None = None
        self._list: JsonList | None = None

    @classmethod
    def encode(cls, datasets: list[Output]) -> list[dict[str, Any]]:
        return [{"@context": CONTEXT, **schema_org(readable(each.record), each.findings)} for each in datasets]

    def write(self, encoded: list[dict[str, Any]]) -> None:
        if self.catalog:
            catalog = {"@type": "DataCatalog", "name": display(self.catalog["title"])}
            encoded = [dataset | {"includedInDataCatalog": catalog} for dataset in encoded]
        if self._list is None and self._only is None and len(encoded) == 1:
            self._only = encoded[0]
            return
        self._list = self._list or JsonList(self.file)
        self._list.write(JsonList.encode([self._only, *encoded] if self._only else encoded))
        self._only = None

    def finish(self, closing: Nodes) -> None:
        if self._list:
            self._list.close()
        else:
            self.file.write(json.dumps(self._only, indent=2, ensure_ascii=False).encode() + b"\n")
