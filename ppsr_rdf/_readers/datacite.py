"""DataCite records: XML of kernels 2 to 4, and the JSON of the REST API. One mapping serves both."""

from collections.abc import Iterator
from typing import Any

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._model.findings import Finding
from ppsr_rdf._model.record import as_list
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values import addresses, dates


def recognises(source: Source) -> bool:
    if source.syntax == "xml":
        return bool(_resources(source))
    return any("titles" in record for item in source.samples for record, _ in _records(item, ""))


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    if source.syntax == "xml":
        yield from (rows.apply(MAPPING, Node.from_xml(element, source.name)) for element in _resources(source))
        return
    for item in source.objects():
        if isinstance(item, Finding):
            yield item
        else:
            yield from (rows.apply(MAPPING, Node.from_json(*record)) for record in _records(*item))


def _resources(source: Source) -> list[Any]:
    """They may be wrapped, as in an OAI-PMH response."""
    return [
        each
        for each in source.xml.iter("{*}resource")
        if "datacite.org" in str(each.tag) or each.find("{*}titles") is not None
    ]


def _records(item: dict[str, Any], place: str) -> list[tuple[dict[str, Any], str]]:
    if isinstance(item.get("attributes"), dict):
        return [(item["attributes"], place + ".attributes")]
    if not isinstance(item.get("data"), dict | list):
        return [(item, place)]
    steps = [f".data[{n}]" for n in range(len(item["data"]))] if isinstance(item["data"], list) else [".data"]
    listed = zip(as_list(item["data"]), steps, strict=True)
    return [found for each, step in listed if isinstance(each, dict) for found in _records(each, place + step)]


def _qualifier(node: Node, name: str) -> str:
    """What XML has as an attribute of an element, JSON has as a key beside the value."""
    return node.attribute(name) if node.is_xml else node.take(f"../{name}")


def _titles(nodes: list[Node], draft: Draft) -> None:
    """The main title and its translations."""
    for node in sorted(nodes, key=lambda each: bool(_qualifier(each, "titleType"))):
        if _qualifier(node, "titleType") in ("", "TranslatedTitle") or "title" not in draft.values:
            rows.copy(node, "title", draft, _qualifier(node, "lang"))


def _descriptions(nodes: list[Node], draft: Draft) -> None:
    """Abstract and Methods. Without an Abstract, the first other description."""
    kinds = [(_qualifier(node, "descriptionType"), node) for node in nodes]
    for kind, node in sorted(kinds, key=lambda each: each[0] != "Abstract"):
        if kind in ("Abstract", "Methods") or "abstract" not in draft.values:
            rows.copy_html(node, "methodAbstract" if kind == "Methods" else "abstract", draft, _qualifier(node, "lang"))


def _dates(nodes: list[Node], draft: Draft) -> None:
    """Issued, else Available, else Submitted; Updated; Collected, else Coverage."""

    def of_kind(*kinds: str) -> list[Node]:
        return next(filter(None, ([n for n in nodes if _qualifier(n, "dateType") == k] for k in kinds)), [])

    # Issued is often just the year of a day that Available gives.
    issued, available = of_kind("Issued")[:1], of_kind("Available")[:1]
    if issued and available and available[0].peek().startswith(issued[0].peek()):
        issued.pop().skip()
    for node in (issued or of_kind("Available", "Submitted"))[:1]:
        rows.copy(node, "dateSubmitted", draft)
    if updated := {node.take(): node.place for node in of_kind("Updated")}:
        latest = dates.latest(updated) or ""
        draft.add("modified", latest, updated[latest])
    rows.add_interval(of_kind("Collected", "Coverage"), draft)


def _contributors(nodes: list[Node], draft: Draft) -> None:
    """The RightsHolder and the ContactPerson."""
    for node in nodes:
        kind = node.attribute("contributorType") or node.peek("contributorType")
        if key := {"RightsHolder": "rightsHolder", "ContactPerson": "contactName"}.get(kind):
            rows.copy(node.first("contributorName|name"), key, draft)


def _rights(nodes: list[Node], draft: Draft) -> None:
    """A licence by its URL, SPDX identifier or name; an info:eu-repo term is the access rights."""
    texts = []
    for node in (each for n in nodes for each in (n.all("rights") if n.is_xml and n.children else [n])):
        attributes = [node.attribute("rightsURI"), node.attribute("rightsIdentifier"), node.take()]
        names = list(filter(None, attributes + node.take_all("rightsUri|rightsIdentifier|rights")))
        if term := next((name for name in names if rows.is_term("accessRights", name)), None):
            rows.fill(draft, "accessRights", term, node.place)
        else:
            texts += names
    rows.add_licence(draft, texts, nodes[0].place if nodes else draft.source)


def _places(nodes: list[Node], draft: Draft) -> None:
    """Places, points, boxes and polygons."""
    for node in nodes:
        for name in node.all("geoLocationPlace"):
            rows.add_place_name(draft, name)
        for shape in node.all("geoLocationPoint|geoLocationBox"):
            numbers = [] if shape.children else shape.take().split()
            if numbers:  # kernel 3: latitude first, in one string
                west_south_east_north = [*numbers[1::-1], *(numbers[:1:-1] or numbers[1::-1])]
                draft.add("datasetGeographicCoverage", "; ".join(west_south_east_north), shape.place)
            elif shape.name == "geoLocationPoint":
                rows.add_box(draft, shape, *["pointLongitude", "pointLatitude"] * 2)
            else:
                rows.add_box(
                    draft, shape, "westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude"
                )
        polygons = node.all("geoLocationPolygon|geoLocationPolygons/geoLocationPolygon")
        # JSON lists the points of its one polygon under the key itself.
        rings = (
            [each.all("polygonPoint") for each in polygons]
            if node.is_xml
            else [node.all("geoLocationPolygon/polygonPoint")]
        )
        for ring in filter(None, rings):
            rows.add_polygon(draft, [(p.take("pointLongitude"), p.take("pointLatitude")) for p in ring], ring[0].place)


def _related(nodes: list[Node], draft: Draft) -> None:
    """The identifier and the type of relation."""
    for node in nodes:
        draft.add(
            "relatedResource", {"identifier": node.take(), "relationType": _qualifier(node, "relationType")}, node.place
        )


def _landing_page(nodes: list[Node], draft: Draft) -> None:
    """Without one, the address of the DOI, which always leads to it."""
    for node in nodes:
        rows.copy(node, "datasetExternalUrl", draft)
    if doi := addresses.find_doi(draft.first("identifier") or ""):
        rows.fill(draft, "datasetExternalUrl", addresses.doi_url(doi), draft.source)


MAPPING = (
    Row(
        "identifier|doi|alternateIdentifiers/alternateIdentifier|identifiers/identifier",
        "identifier, alternateIdentifier",
        rows.identifiers,
    ),
    Row("titles/title", "title", _titles),
    Row("descriptions/description", "abstract, methodAbstract", _descriptions),
    Row("dates/date", "dateSubmitted, modified, datasetStartDate, datasetEndDate", _dates),
    Row("publicationYear", "dateSubmitted"),
    Row("creators/creator/creatorName|creators/name", "creator"),
    Row("contributors/contributor|contributors", "rightsHolder, contactName", _contributors),
    Row("publisher/name|publisher", "publisher"),
    Row("subjects/subject", "keyword"),
    *rows.same_names("language", "version"),
    Row("rightsList|rights", "license, accessRights", _rights),
    Row("geoLocations/geoLocation|geoLocations", "datasetGeographicCoverage", _places),
    Row("fundingReferences/fundingReference|fundingReferences", "funder", rows.objects("funder", name="funderName")),
    Row("relatedIdentifiers/relatedIdentifier", "relatedResource", _related),
    Row("url", "datasetExternalUrl", _landing_page),
    Row("contentUrl", "downloadURL"),
)
