"""Other people's RDF: synonyms, mistakes, and what is left alone."""

import re

import pytest
from support import CC0, COMPLETE, PREFIXES, SAMPLES, converted, problems, record, records, shared, with_code

import ppsr_rdf


@pytest.fixture
def dataset(file):
    return lambda body: file("d.ttl", f'{PREFIXES} :d a dcat:Dataset; dct:title "T"; {body} .')


def other_than_gaps(report):
    return [each for each in problems(report) if each[1] != "missing"]


def test_a_dataset_in_synonyms_only(file):
    text = (SAMPLES / "synonyms.ttl").read_text("utf-8")
    for source in (
        shared("cases/synonyms.ttl"),
        file("https.ttl", text.replace("http://purl.org/net", "https://purl.org/net")),
    ):
        assert record(source) == {
            "identifier": "toads-2009",
            "title": "Cane toad front, Northern Territory, Australia",
            "abstract": "Expedition volunteers mapped this invasive species at night from 2006 to 2009.",
            "datasetStatus": "Archived - published - partially verified",
            "accessRights": "Open access",
            "rightsHolder": "Example Expeditions",
            "license": CC0,
            "iri": "https://archive.example.org/toads-2009",
        }
        gaps = ["dateSubmitted", "modified", "datasetStartDate", "methodType", "dataAccessMethod"]
        assert problems(ppsr_rdf.validate(source)) == [("violation", "missing", key) for key in gaps]


def test_by_topic_finds_both_cases(cli):
    ran = cli("query", "by-topic", "--param", "text=invasive", "--data", shared("cases"), "--format", "json")
    assert [row["dataset"]["value"] for row in ran.json["results"]["bindings"]] == [
        "https://archive.example.org/toads-2009",
        "https://doi.org/10.5072/weedwatch-transects",
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('dct:modified "2021"^^xsd:gYear; prov:generatedAtTime "2020"^^xsd:gYear', {"dateSubmitted": "2020"}),
        ('cosi:hasRelatedMaterial [ ppsr:methodAbstract "M" ]', {"methodAbstract": "M"}),
        (
            "cosi:hasRelatedMaterial [ ppsr:isDataManagementPolicyDocumented true ]",
            {"isDataManagementPolicyDocumented": True},
        ),
        ('ppsr:project [ dct:identifier "p" ]', {"projectId": "p", "identifier": None}),
        ('dct:samplingProtocol "camera trapping"', {"samplingProtocolMethod": "Fauna survey - Camera trapping"}),
        ('dct:rights "Copyright us"', {"rightsStatement": "Copyright us", "accessRights": None}),
        ('ppsr:datesetStartDate "2020"^^xsd:gYear', {"datasetStartDate": "2020"}),
        ('dct:language "UTF-8", "French"', {"language": ["UTF-8", "fr"]}),
        ('cosi:hasTitle "Titre"@fr', {"title": {"und": "T", "fr": "Titre"}}),
        ("dcat:downloadURL :f", {"downloadURL": "https://example.org/f"}),
        (
            'ppsr:datasetAssociatedMedia [ foaf:img :i, "Image URL"; dct:bibliographicCitation "Us" ]',
            {
                "bibliographicCitation": None,
                "datasetAssociatedMedia": [
                    {
                        "datasetAssociatedMediaType": "Image URL",
                        "datasetAssociatedMediaFile": "https://example.org/i",
                        "datasetAssociatedMediaCredit": "Us",
                    }
                ],
            },
        ),
    ],
)
def test_context_decides(dataset, body, expected):
    found = record(dataset(body))
    assert {key: found.get(key) for key in expected} == expected
    assert other_than_gaps(ppsr_rdf.validate(dataset(body))) == []


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('prov:generatedAtTime "2020"^^xsd:gYear', ("warning", "unknown-field", None)),
        ("cosi:hasRelatedMaterial :something", ("warning", "unknown-field", None)),
        ('cosi:hasTitle "Another"', ("warning", "conflict", "title")),
        ('dct:title "Another"', ("violation", "too-many", "title")),
        ('dct:modified "2021-03-04"', ("violation", "bad-date", "modified")),
        ('dct:issued "2021-02-30"^^xsd:date', ("violation", "bad-date", "dateSubmitted")),
        ('dct:issued "soon"^^xsd:gYear', ("violation", "bad-date", "dateSubmitted")),
        ('ppsr:activityCount "12"', ("violation", "bad-value", "activityCount")),
        ('ppsr:methodType "Systematic"', ("violation", "unknown-term", "methodType")),
        ('dct:rightsHolder "Us"', ("violation", "bad-value", "rightsHolder")),
        (
            'dct:spatial [ dcat:bbox "POINT (10 95)"^^geo:wktLiteral ]',
            ("violation", "bad-place", "datasetGeographicCoverage"),
        ),
        (
            "dct:accessRights <http://publications.europa.eu/resource/authority/access-right/NON_PUBLIC>",
            ("violation", "unknown-term", "accessRights"),
        ),
    ],
)
@pytest.mark.parametrize("engine", ["native", "pyshacl"])
def test_errors_are_judged_in_the_graph_and_not_mended_first(dataset, body, expected, engine):
    assert other_than_gaps(ppsr_rdf.validate(dataset(body), engine=engine)) == [expected]


@pytest.mark.pitfall("bad-iri-in-rdf")
@pytest.mark.parametrize(
    "text",
    [
        PREFIXES + ':d a dcat:Dataset; dct:title "T"; dcat:landingPage <https://example.org/a[1]>, <http://a b/> .',
        """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:d="http://www.w3.org/ns/dcat#">
           <d:Dataset rdf:about="https://example.org/d"><title xmlns="http://purl.org/dc/terms/">T</title>
           <d:landingPage rdf:resource="https://example.org/a[1]"/><d:landingPage rdf:resource="http://a b/"/>
           </d:Dataset></rdf:RDF>""",
        """{"@context": {"d": "http://www.w3.org/ns/dcat#"}, "@id": "https://example.org/d", "@type": "d:Dataset",
            "http://purl.org/dc/terms/title": "T",
            "d:landingPage": [{"@id": "https://example.org/a[1]"}, {"@id": "http://a b/"}]}""",
    ],
    ids=["turtle", "rdfxml", "jsonld"],
)
def test_a_bad_iri_costs_only_its_value(file, text):
    source = file("data", text)
    assert record(source) == {
        "title": "T",
        "datasetExternalUrl": ["https://example.org/a%5B1%5D"],
        "iri": "https://example.org/d",
    }
    _, report = converted(source)
    assert [each.value for each in with_code(report, "repaired") + with_code(report, "bad-iri")] == [
        "https://example.org/a[1]",
        "http://a b/",
    ]


@pytest.mark.pitfall("undescribed-dataset")
def test_a_listed_dataset_must_be_described_and_a_catalogue_is_no_dataset(file):
    text = PREFIXES + ':c a dcat:Catalog, dcat:Dataset; dcat:dataset :d, :ghost . :d a dcat:Dataset; dct:title "T" .'
    report = ppsr_rdf.validate(file("c.ttl", text))
    assert (report.records, [each.value for each in with_code(report, "undescribed-dataset")]) == (
        1,
        ["https://example.org/ghost"],
    )


@pytest.mark.pitfall("merged-blank-nodes")
def test_blank_nodes_and_relative_iris_belong_to_their_file(file, tmp_path):
    text = PREFIXES + '_:d a dcat:Dataset; dct:title "{0}"; dct:publisher <agent> . <agent> foaf:name "{0}" .'
    sources = [file(f"{name}.ttl", text.format(name)) for name in "AB"]
    assert records(sources) == [{"title": name, "publisher": name} for name in "AB"]
    query = file(
        "q.rq",
        "SELECT ?t ?n { ?d <http://purl.org/dc/terms/title> ?t; <http://purl.org/dc/terms/publisher> [ ?p ?n ] }"
        " ORDER BY ?t",
    )
    assert ppsr_rdf.query(query, data=sources).rows == [{"t": name, "n": name} for name in "AB"]
    assert str(tmp_path).encode() not in converted(sources)[0]


def test_what_has_no_field_is_written_on_in_rdf_and_reported_in_a_record(dataset):
    source = dataset('dct:audience :all; dct:publisher :us . :us foaf:name "Us"')
    output, report = converted(source)
    assert with_code(report, "unmapped") == []
    assert b"dcterms:audience <https://example.org/all>" in output
    assert b'<https://example.org/us> a foaf:Agent ;\n    foaf:name "Us"' in output
    assert [each.value for each in with_code(converted(source, "json")[1], "unmapped")] == [
        "dcterms:audience",
        "the IRIs of its distributions, parties and other nodes",
    ]


def test_text_in_place_of_any_node_costs_no_record_and_is_kept_or_named(file):
    lines = converted([COMPLETE, SAMPLES / "biologging.json"], "ntriples")[0].decode().splitlines()
    triples = [line.removesuffix(" .").split(" ", 2) for line in lines]
    described = {subject for subject, _, _ in triples}
    rewritten = ("/record>", "/download>", "/web-page>")  # these follow from the fields
    for predicate in sorted({p for s, p, o in triples if o in described and not s.endswith(rewritten)}):
        changed = (f'{s} {p} "Mere words" .' if p == predicate else f"{s} {p} {o} ." for s, p, o in triples)
        output, report = converted(file("d.nt", "\n".join(changed)), "ntriples")
        assert (report.records, report.skipped) == (2, 0), predicate
        assert b'"Mere words"' in output or "Mere words" in [each.value for each in report.findings], predicate


def test_a_correction_to_the_distribution_that_we_made_up_stands_while_it_is_of_the_same_file(file):
    ours, url = converted(COMPLETE, "ntriples")[0].decode(), "https://data.example.org/weedwatch/records.csv"
    mended = ours.replace("file-type/CSV", "file-type/TSV").replace(
        f"accessURL> <{url}", "accessURL> <https://a.example"
    )
    output = converted(file("mended.nt", mended), "ntriples")[0].decode()
    assert re.findall(r"format> <.*/(.*)>", output) == ["TSV"]
    assert re.findall("accessURL> <(.*)>", output) == ["https://a.example"]
    moved = re.sub(r"(?m)^([^#]+> \S+downloadURL>) \S+", r"\1 <https://b.example/all.zip>", mended)
    output = converted(file("moved.nt", moved), "ntriples")[0].decode()
    assert re.findall("(?:access|download)URL> <(.*)>", output) == ["https://b.example/all.zip"] * 3
    assert re.findall(r"(?:format|mediaType)> <.*/(.*)>", output) == ["ZIP", "zip"]
