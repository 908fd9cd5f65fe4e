"""ISO 19139 and ISO 19115-3, alone or inside a CSW response. A `*` in a path is the element that names a type."""

import re
from collections.abc import Iterator
from typing import Any

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._model.findings import finding
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._syntax.xml_text import local_name
from ppsr_rdf._values import addresses, dates, formats, languages, licences

_ABOUT = "identificationInfo/*/"
_CITED = _ABOUT + "citation/*/"
_DATA_FORMATS = {"CSV", "TSV", "ZIP", "GZIP", "XLS", "XLSX", "NETCDF", "GEOJSON", "GPKG", "KML", "KMZ"}
_ROLES = {
    "owner": "rightsHolder",
    "rightsHolder": "rightsHolder",
    "custodian": "rightsHolder",
    "publisher": "publisher",
}


def recognises(source: Source) -> bool:
    return bool(_records(source)) or local_name(source.xml) in ("GetRecordsResponse", "GetRecordByIdResponse")


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    for element in _records(source):
        root = Node.from_xml(element, source.name)
        if root.all("identificationInfo/SV_ServiceIdentification"):
            yield finding("info", "passed-over", "This record describes a service, not a dataset.", root.place)
        else:
            yield rows.apply(MAPPING, root)


def _records(source: Source) -> list[Any]:
    return list(source.xml.iter("{*}MD_Metadata", "{*}MI_Metadata"))


def _translated(path: str, key: str) -> Row:
    def rule(nodes: list[Node], draft: Draft) -> None:
        """With its translations."""
        for node in nodes:
            rows.copy(node, key, draft)
            for text in node.all("PT_FreeText/textGroup/LocalisedCharacterString"):
                locale = text.attribute("locale").lstrip("#")
                declared = (each for each in text.root.all("*/PT_Locale") if each.attribute("id") == locale)
                code = next((each.peek("languageCode|language") for each in declared), locale.rpartition("-")[2])
                if languages.parse_tag(code) and (key == "keyword" or text.peek() != node.peek()):
                    rows.copy(text, key, draft, code)

    return Row(path, key, rule)


def _dates(nodes: list[Node], draft: Draft) -> None:
    """Publication, else creation, is the date submitted. The last revision is the date modified."""
    by_kind: dict[str, dict[str, Node]] = {}
    for node in nodes:
        if text := node.peek("date"):
            by_kind.setdefault(node.peek("dateType"), {})[text] = node
    for key, kinds, choose in (
        ("dateSubmitted", ("publication", "released", "creation"), dates.earliest),
        ("modified", ("revision", "lastUpdate", "lastRevision"), dates.latest),
    ):
        if kind := next((kind for kind in kinds if kind in by_kind), None):
            node = by_kind[kind][choose(by_kind[kind]) or ""]
            node.skip()
            if kind == "creation":
                draft.derive(key, node.peek("date"), node.place, "No publication is dated, so the creation is used.")
            else:
                draft.add(key, node.peek("date"), node.place)


def _record_date(nodes: list[Node], draft: Draft) -> None:
    """Without a revision of the dataset, the last change to its metadata."""
    if "modified" not in draft.values and (stamps := {node.take(): node.place for node in nodes if node.peek()}):
        latest = dates.latest(stamps) or ""
        draft.derive("modified", latest, stamps[latest], "Taken from the last change to the metadata.")


def _parties(nodes: list[Node], draft: Draft) -> None:
    """By role: owner or custodian; publisher; author, originator or investigator; the first with an e-mail."""
    organisation = "organisationName|party/CI_Organisation/name"
    person = "individualName|party/**/CI_Individual/name"
    for role, key in _ROLES.items():
        for node in nodes:
            if node.peek("role") == role:
                rows.copy(node.first(f"{organisation}|{person}"), key, draft)
    for node in nodes:
        if node.peek("role") in ("author", "coAuthor", "originator", "principalInvestigator"):
            rows.copy(node.first(f"{person}|{organisation}"), "creator", draft)
    reachable = [node for node in nodes if node.peek("**/electronicMailAddress")]
    for node in sorted(reachable, key=lambda each: each.peek("role") != "pointOfContact")[:1]:
        rows.copy(node.first(f"{person}|{organisation}|positionName"), "contactName", draft)
        rows.copy(node.first("**/electronicMailAddress"), "contactEmail", draft)


def _encoding(nodes: list[Node], draft: Draft) -> None:
    """The character encoding."""
    for node in nodes:
        name = re.sub("^8859part", "ISO-8859-", node.peek())
        if languages.is_encoding(name):
            draft.add("language", name, node.place)
            node.skip()


def _constraints(nodes: list[Node], draft: Draft) -> None:
    """A licence that is linked or named; the words of the constraints are the rights statement."""
    if not nodes:
        return
    linked = "licenseLink|licenseName|reference/*/onlineResource/*/linkage|reference/*/title"
    links = [anchor.attribute("href") for node in nodes for anchor in node.all("**/Anchor")]
    links += [text for node in nodes for text in node.take_all(linked)]
    words = [text for node in nodes for text in node.take_all("useLimitation|otherConstraints|attributionConstraints")]
    usable = [t for t in links + words if licences.is_known(t) or (addresses.is_url(t) and "licen" in t.lower())]
    rows.add_licence(draft, usable, nodes[0].place, prose="\n".join(links + words))
    draft.add("rightsStatement", "\n\n".join(dict.fromkeys(words)), nodes[0].place)


def _places(nodes: list[Node], draft: Draft) -> None:
    """Boxes, the outer rings of polygons, and named places."""
    for node in nodes:
        rows.add_box(
            draft, node, "westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude"
        )
        rows.add_place_name(draft, node.first("geographicIdentifier/*/code"))
        if rings := [_ring(each) for each in node.all("polygon/**/exterior/**/posList") if each.peek()]:
            draft.add("datasetGeographicCoverage", f"MULTIPOLYGON ({', '.join(rings)})", node.place)


def _ring(positions: Node) -> str:
    """GML gives latitude first under an EPSG code, and longitude first otherwise."""
    systems = (node.attribute("srsName") for node in positions.all("|..|../..|../../..|../../../../.."))
    step = 3 if positions.attribute("srsDimension") == "3" else 2
    numbers = positions.take().split()
    x, y = numbers[0::step], numbers[1::step]
    if "EPSG" in next(filter(None, systems), "").upper():
        x, y = y, x
    return f"(({', '.join(map(' '.join, zip(x, y, strict=False)))}))"


def _links(nodes: list[Node], draft: Draft) -> None:
    """A download or a service is a distribution; any other link is a web page."""
    found = []
    for node in nodes:
        if not node.peek("linkage"):
            continue
        kind = f"{node.take('protocol')} {node.take('function')}"
        is_download = re.search("(?i)download", kind) or formats.format_of_url(node.peek("linkage")) in _DATA_FORMATS
        if is_download or re.search("OGC|ESRI|AGGREGATION|OPeNDAP", kind):
            address = {"downloadURL" if is_download else "accessURL": "linkage"}
            found.append((rows.members(node, title="name", description="description", **address), node.place))
        else:
            rows.copy(node.first("linkage"), "datasetExternalUrl", draft)
    rows.add_distributions(draft, found)


MAPPING = (
    Row(
        f"fileIdentifier|metadataIdentifier/*/code|{_CITED}identifier/*/code|dataSetURI",
        "identifier, alternateIdentifier",
        rows.identifiers,
    ),
    _translated(_CITED + "title", "title"),
    _translated(_ABOUT + "abstract", "abstract"),
    _translated(_ABOUT + "descriptiveKeywords/*/keyword", "keyword"),
    Row(_ABOUT + "topicCategory", "keyword"),
    Row(_CITED + "date/*", "dateSubmitted, modified", _dates),
    Row("dateStamp|dateInfo/*/date", "modified", _record_date),
    Row(_CITED + "edition", "version"),
    Row(
        f"{_CITED}citedResponsibleParty/*|{_ABOUT}pointOfContact/*|contact/*",
        "rightsHolder, publisher, creator, contactName, contactEmail",
        _parties,
    ),
    Row(f"{_ABOUT}language|{_ABOUT}defaultLocale/*/language", "language"),
    Row(f"{_ABOUT}characterSet|{_ABOUT}defaultLocale/*/characterEncoding", "language", _encoding),
    Row(_ABOUT + "resourceConstraints/*", "license, rightsStatement", _constraints),
    Row(_ABOUT + "resourceMaintenance/*/maintenanceAndUpdateFrequency", "datasetUpdateFrequency"),
    Row(_ABOUT + "extent/*/geographicElement/*", "datasetGeographicCoverage", _places),
    Row(
        _ABOUT + "extent/*/temporalElement/*/extent/*",
        "datasetStartDate, datasetEndDate",
        rows.date_ranges(
            "beginPosition|begin/*/timePosition|timePosition", "endPosition|end/*/timePosition|timePosition"
        ),
    ),
    Row(
        "dataQualityInfo/*/lineage/*/statement|resourceLineage/*/statement",
        "methodAbstract",
        rows.join("methodAbstract"),
    ),
    Row("metadataLinkage/*|distributionInfo/**/onLine/*", "distribution, downloadURL, datasetExternalUrl", _links),
)
