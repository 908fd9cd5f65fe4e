"""Follows a paged catalogue as CKAN's harvester does, and prints what its parser makes of it.

Runs in CKAN's own environment.
"""

import json
import sys

import requests
from ckanext.dcat.processors import RDFParser

url, datasets, pages, content_type = sys.argv[1], [], 0, sys.argv[2] if sys.argv[2:] else None
while url:
    requests.head(url).raise_for_status()
    reply = requests.get(url)
    content_type = content_type or reply.headers["Content-Type"].partition(";")[0]
    parser = RDFParser()
    parser.parse(reply.content.decode(), _format=content_type)
    datasets += parser.datasets()
    url, pages = parser.next_page(), pages + 1
print(json.dumps({"pages": pages, "datasets": datasets}))
