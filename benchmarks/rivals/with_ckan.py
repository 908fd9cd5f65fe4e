"""Writes CKAN datasets as one Turtle file with ckanext-dcat. Runs in CKAN's own environment."""

import json
import sys
from pathlib import Path

from ckan.common import config
from ckanext.dcat.processors import RDFSerializer

config["ckan.site_url"] = "https://data.example.org"
datasets, output = sys.argv[1:]
# Not serialize_datasets, which writes the whole graph again after each dataset and would lose unfairly.
serializer = RDFSerializer()
for dataset in json.loads(Path(datasets).read_text("utf-8")):
    serializer.graph_from_dataset(dataset)
text = serializer.g.serialize(format="turtle")
Path(output).write_text(text, "utf-8")
