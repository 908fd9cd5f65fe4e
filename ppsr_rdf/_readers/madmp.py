"""Machine-actionable data management plans: RDA 1.0 to 1.2, and both Canadian layouts.

Only what the rows name is published. Costs, approvals, security and the like are reported as not mapped.
"""

from collections.abc import Iterator
from typing import Any

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._model.findings import Finding, finding
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.madmp_graph import plan_graph
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values import dates
from ppsr_rdf._values.addresses import try_url

_ACCESS = {
    "open": "Open access",
    "embargo": "Embargoed access",
    "shared": "Restricted access",
    "closed": "Metadata only access",
}


def recognises(source: Source) -> bool:
    return any(isinstance(item.get("dmp"), dict) or "dmp_id" in item for item in source.samples)


def read(source: Source, options: ReadOptions) -> Iterator[Entry]:
    for item in source.objects():
        if isinstance(item, Finding):
            yield item
            continue
        document = Node.from_json(*item)
        plan = (document.all("dmp") or [document])[0]
        if "madmp" in options.graphs:
            yield plan_graph(plan, source.name, document.peek("$schema"))
        for dataset in plan.all("dataset"):
            if dataset.children and dataset.has_content():
                yield rows.apply(MAPPING, dataset)
                dataset.skip()
            else:
                yield finding("info", "placeholder", "An empty dataset is left out.", dataset.place)
        document.skip("$schema")
        yield from rows.left_out(document)


def _distributions(nodes: list[Node], draft: Draft) -> None:
    """Title, description, addresses, format, size and licence. Access is that of the most open one; a licence
    that starts in the future is an embargo."""
    found, access = [], {}
    for node in nodes:
        if not node.has_content():
            draft.note("info", "placeholder", "An empty item is left out.", node.place, field="distribution")
            continue
        item: dict[str, Any] = rows.members(
            node,
            title="title",
            description="description",
            downloadURL="download_url",
            accessURL="access_url",
            format="format",
            byteSize="byte_size",
        )
        level = node.peek("data_access").lower()
        if level in _ACCESS:
            node.skip("data_access")
        if licence := _licence_in_force(node.all("license")):
            item |= rows.members(licence, license="license_ref")
            if rows.is_future(licence.peek("start_date")):
                level = "embargo" if level in ("open", "") else level
                rows.copy(licence.first("start_date"), "embargoEndDate", draft)
        access[level] = node.place
        found.append((item, node.place))
    rows.add_distributions(draft, found)
    if level := next((level for level in _ACCESS if level in access), ""):
        reason = "The licence starts in the future." if level == "embargo" else "Taken from data_access."
        draft.derive("accessRights", _ACCESS[level], access[level], reason)


def _licence_in_force(licences: list[Node]) -> Node | None:
    """The last one that has started; else the first one that will."""
    by_start = sorted(licences, key=lambda each: dates.try_date(each.peek("start_date")) or "")
    started = [each for each in by_start if not rows.is_future(each.peek("start_date"))]
    return started[-1] if started else next(iter(by_start), None)


def _extreme(key: str, latest: bool) -> Any:
    def rule(nodes: list[Node], draft: Draft) -> None:
        own = [node for node in nodes if node.name.startswith("data_collection_") and node.peek()]
        if texts := {node.take(): node.place for node in own or nodes if node.peek()}:
            chosen = (dates.latest if latest else dates.earliest)(texts) or ""
            draft.add(key, chosen, texts[chosen])

    rule.__doc__ = f"That of the dataset; else the {'latest' if latest else 'earliest'} of its distributions."
    return rule


def _plan(nodes: list[Node], draft: Draft) -> None:
    """The plan's title, description and addresses. Of a plan that is closed or protected, only that it exists."""
    plan = nodes[0]
    draft.add("isDataManagementPolicyDocumented", True, plan.place)
    if plan.peek("access") in ("closed", "shared") or plan.peek("protection_level").startswith("protected"):
        return
    scratch = Draft(draft.source, findings=draft.findings)
    rows.copy_html(plan.first("description"), "dataManagementPolicyDescription", scratch)
    words = filter(None, (plan.take("title"), scratch.first("dataManagementPolicyDescription")))
    draft.add("dataManagementPolicyDescription", "\n\n".join(words), plan.place)
    for node in plan.all("dmp_id/identifier|access_url"):
        if (url := try_url(node.peek())) and "dataManagementPolicyURL" not in draft.values:
            draft.add("dataManagementPolicyURL", url, node.place)
            node.skip("|../type" if node.name == "identifier" else "")
    rows.copy(plan.first("download_url"), "dataManagementPolicyDocument", draft)


def _project(nodes: list[Node], draft: Draft) -> None:
    """The first project: its title, identifier and named funders."""
    for project in nodes[:1]:
        rows.copy(project.first("title"), "projectName", draft)
        rows.copy(project.first("project_id/identifier|project_id"), "projectId", draft)
        for name in dict.fromkeys(project.take_all("funding/name|funding/funder_name")):
            draft.add("funder", {"name": name}, project.place)


def _in_either_layout(*names: str) -> str:
    return "|".join(f"{holder}{name}" for name in names for holder in ("", "collection/", "distribution/"))


MAPPING = (
    Row("dataset_id/identifier", "identifier"),
    Row("alternate_identifier/identifier", "alternateIdentifier"),
    Row("title", "title"),
    Row("description", "abstract", rows.html_abstract),
    Row("issued", "dateSubmitted"),
    Row("keyword", "keyword"),
    Row(
        "language|distribution/character_encoding_standard|distribution/computing_environment/character_encoding_standard",
        "language",
    ),
    Row("creator/name", "creator"),
    Row("rights", "rightsStatement"),
    Row("data_quality_assurance", "dataQualityAssuranceDescription", rows.join("dataQualityAssuranceDescription")),
    Row("methodology/description", "methodAbstract", rows.join("methodAbstract")),
    Row("technical_resource/name", "hasInstrument"),
    Row(
        "related_identifier",
        "relatedResource",
        rows.objects("relatedResource", identifier="identifier", relationType="relation_type"),
    ),
    Row("distribution", "distribution, downloadURL, license, accessRights, embargoEndDate", _distributions),
    Row(
        _in_either_layout("data_collection_earliest_start_date", "data_start_date"),
        "datasetStartDate",
        _extreme("datasetStartDate", False),
    ),
    Row(
        _in_either_layout("data_collection_latest_end_date", "data_latest_end_date"),
        "datasetEndDate",
        _extreme("datasetEndDate", True),
    ),
    Row(_in_either_layout("data_last_updated"), "modified", _extreme("modified", True)),
    Row("data_update_frequency|collection/data_update_frequency", "datasetUpdateFrequency"),
    Row("geographic_coverage", "datasetGeographicCoverage"),
    Row(
        "..",
        "isDataManagementPolicyDocumented, dataManagementPolicyDescription, dataManagementPolicyURL, "
        "dataManagementPolicyDocument",
        _plan,
    ),
    Row("../contact/name", "contactName"),
    Row("../contact/mbox", "contactEmail"),
    Row("../project", "projectName, projectId, funder", _project),
)
