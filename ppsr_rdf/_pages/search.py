"""The search page."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ppsr_rdf._pages.render import render
from ppsr_rdf._pages.site import Site
from ppsr_rdf._store.filters import CATALOGUE, COUNTED, is_offered, token

FACETS = {CATALOGUE: "Catalogue", **COUNTED}
_VALUES_SHOWN = 12


def search_page(site: Site, counts: Mapping[str, Counter[str]], ticked: Mapping[str, list[str]], **values: Any) -> str:
    facets = []
    for key, heading in FACETS.items():
        counted, chosen = counts.get(key, Counter()), ticked.get(key, [])
        common = [
            value for value in sorted(counted, key=lambda value: (-counted[value], value)) if is_offered(key, value)
        ]
        shown = dict.fromkeys([*common[: None if key == CATALOGUE else _VALUES_SHOWN], *chosen])
        facets.append((key, heading, [(value, counted[value], value in chosen) for value in shown]))
    defaults: dict[str, Any] = {"asked": {}, "problem": None, "previous": None, "following": None}
    return render("search.html", site=site, root="", facets=facets, token=token, **defaults | values)
