"""Ecological Metadata Language 2.0 to 2.2, with GBIF's profile."""

from collections.abc import Iterator

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._model.findings import InputError
from ppsr_rdf._readers import biocollect, rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._syntax.xml_text import local_name
from ppsr_rdf._values import addresses, languages, licences
from ppsr_rdf._values.periods import add_periods

_GBIF = "additionalMetadata/metadata/gbif"
_ENTITIES = ("dataTable", "spatialRaster", "spatialVector", "otherEntity")


def recognises(source: Source) -> bool:
    return local_name(source.xml) == "eml"


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    root = Node.from_xml(source.xml, source.name)
    if not root.all("dataset"):
        others = [child.name for child in root.children if child.name in ("protocol", "citation", "software")]
        cause = f"This EML file describes a {others[0]}, not a dataset." if others else "It has no <dataset>."
        raise InputError(cause, source.name, "no-dataset")
    yield rows.apply(MAPPING, root, Draft(source.name))


def _identifier(nodes: list[Node], draft: Draft) -> None:
    """The first DOI that is not that of a cited work; else packageId, without the version that an IPT adds."""
    root = nodes[0]
    package = root.attribute("packageId")
    candidates = [(node.take(), node.place) for node in root.all("dataset/alternateIdentifier")]
    unversioned = [each for each in candidates if each[0] and package.startswith(each[0] + "/")]
    cited_as = root.first(_GBIF + "/citation").attribute("identifier")
    if addresses.find_doi(cited_as):
        candidates.append((cited_as, root.place))
    cited = [node.peek() for node in root.all("additionalMetadata/**/mods/identifier")]
    cited += [node.attribute("identifier") for node in root.all(_GBIF + "/bibliography/citation")]
    rows.add_identifiers(draft, [*unversioned, (package, root.place), *candidates], cited)


def _translated(key: str) -> Row:
    def rule(nodes: list[Node], draft: Draft) -> None:
        """With its translations."""
        for node in nodes:
            rows.copy(node, key, draft)
            translations: dict[str, list[str]] = {}
            for value in node.all("**/value"):
                if tag := languages.parse_tag(value.attribute("lang")):
                    translations.setdefault(tag, []).append(value.take())
            for tag, paragraphs in translations.items():
                draft.add(key, {tag: "\n\n".join(paragraphs)}, node.place)

    return Row({"keyword": "dataset/keywordSet/keyword"}.get(key, f"dataset/{key}"), key, rule)


def _modified(nodes: list[Node], draft: Draft) -> None:
    """The date of the last change to the metadata stands in for that of the dataset."""
    if nodes and (stamp := nodes[0].take()):
        draft.derive("modified", stamp, nodes[0].place, "Taken from dateStamp, the last change to the metadata.")


def _party(node: Node) -> Node:
    """A party may be given as a reference to one that is described elsewhere."""
    if wanted := node.take("references"):
        return next((each for each in node.root.all("**") if each.attribute("id") == wanted), node)
    return node


def _name(party: Node, *, organisation_first: bool = False) -> str:
    if organisation_first and party.peek("organizationName"):
        return party.take("organizationName")
    person = " ".join(party.take_all("individualName/givenName") + party.take_all("individualName/surName"))
    return " ".join((person or party.take("organizationName|positionName")).split())


def _creators(nodes: list[Node], draft: Draft) -> None:
    """The name of the person, else of the organisation."""
    for node in nodes:
        draft.add("creator", _name(_party(node)), node.place)


def _roles(nodes: list[Node], draft: Draft) -> None:
    """The owner or custodianSteward holds the rights. A creator is not assumed to."""
    wanted = {"owner": "rightsHolder", "custodiansteward": "rightsHolder", "publisher": "publisher"}
    for role, key in wanted.items():
        for node in nodes:
            given = (node.peek("role") or node.name).lower().replace("_", "")
            if given == role and key not in draft.values:
                draft.add(key, _name(_party(node), organisation_first=True), node.place)
                node.skip("role")


def _contact(nodes: list[Node], draft: Draft) -> None:
    """The first contact that has an e-mail address."""
    parties = [_party(node) for node in nodes]
    for party in sorted(parties, key=lambda each: not each.peek("electronicMailAddress"))[:1]:
        draft.add("contactName", _name(party), party.place)
        rows.copy(party.first("electronicMailAddress"), "contactEmail", draft)


def _licence(nodes: list[Node], draft: Draft) -> None:
    """From licensed, else a link in intellectualRights, else a licence that its text names."""
    dataset = nodes[0]
    rights = dataset.first("intellectualRights")
    stated = dataset.first("licensed")
    links = [link.attribute("url") for link in rights.all("**/ulink")]
    texts = [stated.take(path) for path in ("url", "identifier", "licenseName")]
    linked = [link for link in links if "licen" in link.lower() or "publicdomain" in link]
    prose = rights.peek()
    named = [prose] if licences.is_known(prose) else []
    rows.add_licence(draft, texts + linked + named, (stated or rights).place, prose=prose)
    rows.copy(rights, "rightsStatement", draft)


def _places(nodes: list[Node], draft: Draft) -> None:
    """The box, and the description as a place name."""
    for node in nodes:
        sides = (f"boundingCoordinates/{side}BoundingCoordinate" for side in ("west", "south", "east", "north"))
        rows.add_box(draft, node, *sides)
        rows.add_place_name(draft, node.first("geographicDescription"))


def _periods(nodes: list[Node], draft: Draft) -> None:
    """Several periods give the earliest start and latest end, and are kept as collectionPeriod."""
    periods: list[tuple[str | None, str | None]] = []
    for node in nodes:
        for span in node.all("rangeOfDates"):
            periods.append((span.take("beginDate/calendarDate"), span.take("endDate/calendarDate")))
        periods += [(day, day) for day in node.take_all("singleDateTime/calendarDate")]
    add_periods(draft, periods, nodes[0].place if nodes else draft.source)


def _methods(nodes: list[Node], draft: Draft) -> None:
    """The steps, study extent and sampling description, joined."""
    for methods in nodes[:1]:
        parts = methods.take_all("methodStep/description|sampling/studyExtent/description|sampling/samplingDescription")
        draft.add("methodAbstract", "\n\n".join(dict.fromkeys(parts)), methods.place)


def _atlas_codes(nodes: list[Node], draft: Draft) -> None:
    """BioCollect's codes, where the Atlas of Living Australia writes them into this text."""
    for methods in nodes:
        biocollect.read_codes_in_text(methods, draft)


def _links(nodes: list[Node], draft: Draft) -> None:
    """A link for information is a web page. Any other, as EML's default is download, is a distribution."""
    found = []
    for holder in nodes:
        for url in holder.all("distribution/online/url"):
            if not url.peek():
                continue
            if url.attribute("function") == "information":
                rows.copy(url, "datasetExternalUrl", draft)
                continue
            item = {"downloadURL": url.take()}
            if holder.name == "physical":
                item |= rows.members(holder, title="objectName", format="dataFormat/externallyDefinedFormat/formatName")
                if holder.first("size").attribute("unit") in ("", "byte", "bytes"):
                    item |= rows.members(holder, byteSize="size")
            found.append((item, url.place))
    rows.add_distributions(draft, found)


def _project(nodes: list[Node], draft: Draft) -> None:
    """Its title and its id attribute."""
    for project in nodes[:1]:
        draft.add("projectId", project.attribute("id"), project.place)
        rows.copy(project.first("title"), "projectName", draft)


MAPPING = (
    Row("", "identifier, alternateIdentifier", _identifier),
    _translated("title"),
    _translated("abstract"),
    _translated("keyword"),
    Row("dataset/pubDate", "dateSubmitted"),
    Row(_GBIF + "/dateStamp", "modified", _modified),
    Row("dataset/language", "language"),
    Row("dataset/creator", "creator", _creators),
    Row("dataset/publisher|dataset/associatedParty", "rightsHolder, publisher", _roles),
    Row("dataset/contact", "contactName, contactEmail", _contact),
    Row("dataset", "license, rightsStatement", _licence),
    Row(_GBIF + "/citation|dataset/citation", "bibliographicCitation"),
    Row("dataset/coverage/geographicCoverage", "datasetGeographicCoverage", _places),
    Row("dataset/coverage/temporalCoverage", "datasetStartDate, datasetEndDate", _periods),
    Row("dataset/coverage/taxonomicCoverage/**/taxonRankValue", "taxon"),
    Row("dataset/coverage/taxonomicCoverage/**/commonName", "taxon"),
    Row("dataset/maintenance/maintenanceUpdateFrequency", "datasetUpdateFrequency"),
    Row("dataset/methods", "methodAbstract", _methods),
    Row(
        "dataset/methods",
        "methodType, samplingProtocolMethod, methodUrl, dataQualityAssuranceMethod, "
        "dataManagementPolicyDescription, dataManagementPolicyURL",
        _atlas_codes,
    ),
    Row("dataset/methods/methodStep/instrumentation", "hasInstrument"),
    Row(
        "dataset/methods/qualityControl/description",
        "dataQualityAssuranceDescription",
        rows.join("dataQualityAssuranceDescription"),
    ),
    Row(
        "|".join(["dataset", *(f"dataset/{entity}/physical" for entity in _ENTITIES), _GBIF + "/physical"]),
        "datasetExternalUrl, downloadURL, distribution",
        _links,
    ),
    Row("dataset/project", "projectId, projectName", _project),
)
