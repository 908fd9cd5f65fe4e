"""The US Project Open Data catalogue, data.json."""

from collections.abc import Iterator

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions, unmapped
from ppsr_rdf._model.findings import Finding, finding
from ppsr_rdf._model.record import as_list
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node

_ACCESS = {"public": "Open access", "restricted public": "Restricted access", "non-public": "Metadata only access"}
_FRAME = {"@context", "@type", "@id", "conformsTo", "describedBy", "dataset"}


def recognises(source: Source) -> bool:
    for item in source.samples:
        datasets = [each for each in as_list(item.get("dataset", item))[:20] if isinstance(each, dict)]
        if any(str(each.get("accessLevel")) in _ACCESS or "bureauCode" in each for each in datasets):
            return True
        if "dataset" in item and "project-open-data" in f"{item.get('conformsTo')} {item.get('@context')}":
            return True
    return False


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    for item in source.objects():
        if isinstance(item, Finding):
            yield item
        elif "dataset" not in item[0]:
            yield rows.apply(MAPPING, Node.from_json(*item))
        else:
            catalogue, place = item
            yield from (unmapped(key, f"{place}.{key}") for key in catalogue if key not in _FRAME)
            for position, dataset in enumerate(as_list(catalogue["dataset"])):
                at = f"{place}.dataset[{position}]"
                if isinstance(dataset, dict) and dataset:
                    yield rows.apply(MAPPING, Node.from_json(dataset, at))
                else:
                    yield finding("info", "placeholder", "An item that is no dataset is left out.", at)


def _modified(nodes: list[Node], draft: Draft) -> None:
    """A repeating duration, such as R/P1D, is a frequency and not a date."""
    for node in nodes:
        rows.copy(node, "datasetUpdateFrequency" if node.peek().startswith(("R/", "P")) else "modified", draft)


def _access(nodes: list[Node], draft: Draft) -> None:
    """public is Open access, restricted public is Restricted access, non-public is Metadata only access."""
    for node in nodes:
        level = node.take()
        draft.add("accessRights", _ACCESS.get(level.lower(), level), node.place)


def _place(nodes: list[Node], draft: Draft) -> None:
    """A name, W,S,E,N or GeoJSON."""
    for node in nodes:
        draft.add("datasetGeographicCoverage", node.raw, node.place)
        node.skip()


def _distributions(nodes: list[Node], draft: Draft) -> None:
    """Title, description, addresses, format and media type."""
    names = {name: name for name in ("downloadURL", "accessURL", "title", "description", "format", "mediaType")}
    rows.add_distributions(draft, [(rows.members(node, **names), node.place) for node in nodes])


MAPPING = (
    *rows.same_names("identifier", "title", "keyword", "theme", "license", "language"),
    Row("description", "abstract", rows.html_abstract),
    Row("issued", "dateSubmitted"),
    Row("accrualPeriodicity", "datasetUpdateFrequency"),
    Row("modified", "modified, datasetUpdateFrequency", _modified),
    Row("accessLevel", "accessRights", _access),
    Row("rights", "rightsStatement"),
    Row("publisher/name|publisher", "publisher"),
    Row("contactPoint/fn|contactPoint", "contactName"),
    Row("contactPoint/hasEmail|mbox", "contactEmail"),
    Row("landingPage", "datasetExternalUrl"),
    Row("spatial", "datasetGeographicCoverage", _place),
    Row("temporal", "datasetStartDate, datasetEndDate", rows.add_interval),
    Row("references", "reference", rows.objects("reference", url="")),
    Row("distribution", "distribution, downloadURL", _distributions),
    Row("**/@type", "", rows.ignore),
)
