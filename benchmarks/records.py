"""Invented records that fill the whole model. One in twenty has a fault."""

import csv
import json
import random
from itertools import accumulate

from ppsr_rdf._model.fields import record_fields
from ppsr_rdf._values.cells import to_cell

TOPICS = [
    "invasive",
    "native",
    "migratory",
    "threatened",
    "coastal",
    "urban",
    "alpine",
    "nocturnal",
    "seasonal",
    "riparian",
    "marine",
    "desert",
]
SUBJECTS = [
    "species",
    "birds",
    "frogs",
    "weeds",
    "bees",
    "fish",
    "bats",
    "fungi",
    "orchids",
    "moths",
    "turtles",
    "corals",
    "beetles",
    "mammals",
    "lichens",
]
FAULTS = (
    {"title": None},
    {"rightsHolder": None},
    {"datasetStatus": "Actve - published - unverified"},
    {"datasetEndDate": "1950"},
    {"license": "https://creativecommons.org/licenses/by-sa/4.0/"},
    {"dataAccessMethod": None, "methodType": None},
)
_SYLLABLES = [consonant + vowel for consonant in "bdgklmnprstvwy" for vowel in "aeiou"]


def generate(count, seed=1):
    """The first records are the same whatever the count."""
    draw = random.Random(seed)
    lexicon = ["".join(draw.choices(_SYLLABLES, k=draw.randint(2, 4))) for _ in range(20_000)]
    weights = list(accumulate(1 / rank for rank in range(1, len(lexicon) + 1)))  # as in natural language

    def prose(words):
        return " ".join(draw.choices(lexicon, cum_weights=weights, k=words)).capitalize() + "."

    for number in range(count):
        record = _record(number, draw, prose)
        if number % 20 == 19:
            record |= draw.choice(FAULTS)
        yield {key: value for key, value in record.items() if value is not None}


def _record(number, draw, prose):
    def terms(key, count):
        return sorted(draw.sample(list(record_fields()[key].vocabulary.by_label), count))

    def day(first, last):
        return f"{draw.randint(first, last)}-{draw.randint(1, 12):02}-{draw.randint(1, 28):02}"

    def subject():
        return f"{draw.choice(TOPICS)} {draw.choice(SUBJECTS)}"

    site, owner = f"https://data.example.org/{number}", f"Example Society {draw.randrange(900)}"
    west, south = round(draw.uniform(-175, 165), 3), round(draw.uniform(-55, 65), 3)
    east, north = round(west + draw.uniform(0.1, 9), 3), round(south + draw.uniform(0.1, 9), 3)
    title = f"{prose(2)[:-1]}: {subject()} survey {number}"
    single_terms = ["datasetStatus", "accessRights", "methodType", "samplingProtocolMethod", "datasetUpdateFrequency"]
    accuracies = ["spatialAccuracy", "temporalAccuracy", "speciesIdentificationAccuracy", "nonTaxonomicAccuracy"]
    return {
        "identifier": f"https://doi.org/10.5072/survey-{number}",
        "title": title if number % 7 else {"en": title, "fr": f"Relevé « {number} »"},
        "abstract": f'Volunteers record {subject()} and "{subject()}". {prose(draw.randint(12, 40))}',
        "dateSubmitted": day(2012, 2020) + "T09:30:00+11:00",
        "modified": day(2021, 2025) + "T16:05:00Z",
        **{key: terms(key, 1)[0] for key in single_terms + accuracies},
        "bibliographicCitation": f"{owner}. (2024). {title} [Data set]. Retrieved from {site}",
        "rightsHolder": owner,
        "license": draw.choice(["CC0", "CC BY 4.0", "https://creativecommons.org/licenses/by-nc/4.0/"]),
        "language": ["UTF-8", draw.choice(["en", "fr", "sv", "es"])],
        "datasetStartDate": day(1990, 2011)[: draw.choice([4, 7, 10, 10])],
        "datasetEndDate": day(2012, 2025),
        "dataAccessMethod": terms("dataAccessMethod", 2),
        "activityId": [f"{draw.getrandbits(128):032x}"],
        "projectId": f"project-{draw.randrange(2000)}",
        "samplingProtocolDomain": "Ecology",
        "methodAbstract": prose(12),
        "methodUrl": f"https://journal.example.org/articles/{draw.randrange(5000)}",
        "methodDocUrl": f"{site}/guide.pdf",
        "datasetExternalUrl": [site],
        "downloadURL": f"{site}/records.{draw.choice(['csv', 'zip', 'json'])}",
        "datasetGeographicCoverage": [
            f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"
        ],
        "hasHypothesis": prose(9),
        "hasInstrument": ["Handheld GPS receiver", prose(2)],
        "dataQualityAssuranceMethod": terms("dataQualityAssuranceMethod", 2),
        "dataQualityAssuranceDescription": prose(12),
        "usageGuide": prose(10),
        "activityCount": draw.randrange(100_000),
        "datasetAssociatedMedia": [
            {
                "datasetAssociatedMediaType": "Image URL",
                "datasetAssociatedMediaFile": f"{site}/logo.jpg",
                "datasetAssociatedMediaCredit": owner,
            }
        ],
        "isDataManagementPolicyDocumented": draw.random() < 0.7,
        "dataManagementPolicyDescription": prose(12),
        "dataManagementPolicyURL": f"{site}/policy",
        "dataManagementPolicyDocument": f"{site}/policy.pdf",
        "dataManagementPrinciplesConformance": prose(9),
        "keyword": sorted({subject(), prose(1)[:-1]}),
        "publisher": f"Example Portal {draw.randrange(30)}",
        "contactName": "Data desk",
        "contactEmail": f"data{draw.randrange(900)}@example.org",
    }


def write(records, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        if path.suffix == ".json":
            json.dump(list(records), file)
        elif path.suffix == ".jsonl":
            file.writelines(json.dumps(record) + "\n" for record in records)
        else:
            writer = csv.DictWriter(file, list(next(generate(1))))
            writer.writeheader()
            writer.writerows({key: to_cell(record_fields()[key], value) for key, value in r.items()} for r in records)
    return path
