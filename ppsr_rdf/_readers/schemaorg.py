"""schema.org Dataset, as JSON-LD or embedded in an HTML page."""

import re
from collections.abc import Iterator

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._model.findings import Finding, InputError
from ppsr_rdf._model.record import as_list, display
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._readers.schemaorg_document import Document
from ppsr_rdf._syntax.json_text import parse_json
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values import addresses
from ppsr_rdf._values.periods import add_periods

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


def recognises(source: Source) -> bool:
    if source.syntax == "html":
        return any(isinstance(each, Finding) or each.has_dataset() for each in _documents(source))
    return any(Document(item, "").has_dataset() for item in source.samples)


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    for document in _documents(source):
        if isinstance(document, Finding):
            yield document
        else:
            yield from (rows.apply(MAPPING, Node.from_json(*dataset)) for dataset in document.datasets())


def _documents(source: Source) -> Iterator[Document | Finding]:
    if source.syntax != "html":
        yield from (item if isinstance(item, Finding) else Document(*item) for item in source.objects())
        return
    from ppsr_rdf._syntax.xml_text import json_ld_scripts

    for text, line in json_ld_scripts(source.read_bytes()):
        place = f"{source.name}, script at line {line}"
        try:
            items = as_list(parse_json(text, place, [])) if "dataset" in text.lower() else []
        except InputError as error:
            yield error.finding
        else:
            yield from (Document(item, f"{place}, $") for item in items if isinstance(item, dict))


def _identifier(nodes: list[Node], draft: Draft) -> None:
    """A DOI; else the first identifier; else the @id. An @id that is another web address stays the IRI."""
    own = [node for node in nodes if node.name in ("identifier", "@id")]
    candidates = [(node.take("|value|url|@id"), node.place) for node in own]
    candidates += [(n.peek(), n.place) for n in nodes if n.name == "url" and addresses.find_doi(n.peek())]
    rows.add_identifiers(draft, [each for each in candidates if not each[0].startswith(("_:", "#"))])
    has_doi = addresses.find_doi(draft.first("identifier") or "")
    for node in own:
        node.skip()
        if node.name == "@id" and addresses.is_url(node.peek()) and not has_doi:
            draft.iri = node.peek()


def _citations(nodes: list[Node], draft: Draft) -> None:
    """schema.org means other works by it, but a citation that holds the dataset's title is its own."""
    title = display(draft.first("title")).lower()
    for node in nodes:
        if title and title in node.peek().lower() and "bibliographicCitation" not in draft.values:
            rows.copy(node, "bibliographicCitation", draft)
        else:
            draft.add("reference", rows.members(node, title="name|text|", url="url"), node.place)


def _text(path: str, key: str) -> Row:
    def rule(nodes: list[Node], draft: Draft) -> None:
        """In each language, without HTML markup."""
        for node in nodes:
            rows.copy_html(node.first("@value") or node, key, draft, node.take("@language"))

    return Row(path, key, rule)


def _keywords(nodes: list[Node], draft: Draft) -> None:
    """A single text is split at its commas or semicolons."""
    for node in nodes:
        text = node.take("|name")
        draft.add("keyword", re.split(";" if ";" in text else ",", text) if len(nodes) == 1 else text, node.place)


def _licence(nodes: list[Node], draft: Draft) -> None:
    """A URL, a name, or a sentence that names one licence. The sentence is kept as the rights statement."""
    if texts := [text for node in nodes for text in node.take_all("|url|@id|name")]:
        sentences = [text for text in texts if len(text.split()) > 10]
        rows.add_licence(
            draft, [text for text in texts if text not in sentences], nodes[0].place, prose=" ".join(sentences)
        )
        draft.add("rightsStatement", "\n\n".join(sentences), nodes[0].place)


def _access(nodes: list[Node], draft: Draft) -> None:
    """A term of the DMM; else Open access if the data are free."""
    for node in nodes:
        if node.name == "conditionsOfAccess" and rows.is_term("accessRights", node.peek()):
            rows.copy(node, "accessRights", draft)
        elif node.name == "isAccessibleForFree" and node.peek().lower() == "true":
            node.skip()
            if "accessRights" not in draft.values:
                draft.derive("accessRights", "Open access", node.place, "The data are said to be free to access.")


def _periods(nodes: list[Node], draft: Draft) -> None:
    """An ISO 8601 interval, or the dates of an OWL-Time interval. Geological ages are left out."""
    rows.add_interval(nodes, draft)
    for node in nodes if "datasetStartDate" not in draft.values else ():
        start, end = (
            node.take(f"{key}|time:{side}/time:inXSDDateTimeStamp|time:{side}/time:inXSDDate")
            for key, side in (("startDate", "hasBeginning"), ("endDate", "hasEnd"))
        )
        add_periods(draft, [(start, end)], node.place)


def _places(nodes: list[Node], draft: Draft) -> None:
    """Names, points, boxes and polygons. Latitude comes first, except in a polygon that is written as in WKT."""
    for node in nodes:
        rows.add_place_name(draft, node.first("name") if node.children else node)
        for shape in node.all("geo") or [node]:
            rows.add_box(draft, shape, *["longitude", "latitude"] * 2)
            for box in shape.all("box"):
                numbers = re.findall(_NUMBER, text := box.take())
                draft.add("datasetGeographicCoverage", "; ".join(numbers[1::-1] + numbers[:1:-1]) or text, box.place)
            for polygon in shape.all("polygon"):
                _polygon(polygon.take(), polygon.place, draft)


def _polygon(text: str, place: str, draft: Draft) -> None:
    if not re.fullmatch(r"[-+\d.,\seE]+", text):  # GeoJSON or WKT
        return draft.add("datasetGeographicCoverage", text, place)
    numbers = re.findall(_NUMBER, text)
    corners = list(zip(numbers[1::2], numbers[0::2], strict=False))
    as_in_wkt = re.match(rf"{_NUMBER} +{_NUMBER} *,", text) and all(abs(float(y)) <= 90 for y, _ in corners)
    if as_in_wkt or any(abs(float(latitude)) > 90 for _, latitude in corners):
        corners = [corner[::-1] for corner in corners]
        reason = "The polygon is read with longitude first, as its commas or its range show."
        draft.note("info", "derived", reason, place, field="datasetGeographicCoverage", value=text[:200])
    return rows.add_polygon(draft, corners, place)


def _distributions(nodes: list[Node], draft: Draft) -> None:
    """contentUrl is the download and url the access address. A size is kept if it is in bytes."""
    found = []
    for node in nodes:
        item = rows.members(
            node,
            downloadURL="contentUrl",
            accessURL="url|",
            title="name",
            description="description",
            format="encodingFormat|fileFormat",
            license="license",
        )
        if size := re.fullmatch(r"(\d+) ?(?:B|bytes)?", node.peek("contentSize")):
            item["byteSize"] = size[1]
            node.skip("contentSize")
        found.append((item, node.place))
    rows.add_distributions(draft, found)


def _creators(nodes: list[Node], draft: Draft) -> None:
    """The name of each."""
    for node in nodes:
        name = node.take("|name|creator/name") or " ".join(node.take_all("givenName|familyName"))
        draft.add("creator", name, node.place)


MAPPING = (
    Row("identifier|@id|url", "identifier, alternateIdentifier", _identifier),
    Row("sameAs", "alternateIdentifier"),
    _text("name|headline", "title"),
    _text("description|abstract", "abstract"),
    Row("datePublished|dateCreated", "dateSubmitted"),
    Row("dateModified", "modified"),
    Row("keywords", "keyword", _keywords),
    Row("license", "license, rightsStatement", _licence),
    Row("conditionsOfAccess|isAccessibleForFree", "accessRights", _access),
    Row("creditText", "bibliographicCitation"),
    Row("citation", "bibliographicCitation, reference", _citations),
    Row("creator|author", "creator", _creators),
    Row("publisher/name|publisher/legalName|publisher", "publisher"),
    Row("copyrightHolder/name|copyrightHolder", "rightsHolder"),
    Row("contactPoint/name|maintainer/name|publisher/contactPoint/name", "contactName"),
    Row("contactPoint/email|maintainer/email|publisher/contactPoint/email", "contactEmail"),
    Row("funder|funding/funder", "funder", rows.objects("funder", name="name|legalName|", url="url")),
    Row("inLanguage/alternateName|inLanguage/name|inLanguage", "language"),
    Row("version", "version"),
    Row("url", "datasetExternalUrl"),
    Row("measurementTechnique", "methodAbstract", rows.join("methodAbstract")),
    Row("temporalCoverage", "datasetStartDate, datasetEndDate", _periods),
    Row("spatialCoverage", "datasetGeographicCoverage", _places),
    Row("distribution", "distribution, downloadURL", _distributions),
    Row("**/@type", "", rows.ignore),
)
