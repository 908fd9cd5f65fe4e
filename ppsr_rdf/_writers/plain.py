"""What the writers of plain JSON and of pages share."""

from typing import Any

from ppsr_rdf._mapping.to_rdf import implied_distribution
from ppsr_rdf._model.record import Record


def distributions(record: Record) -> list[dict[str, Any]]:
    """The same distributions as in DCAT."""
    implied = implied_distribution(record)
    return [*record.get("distribution", ()), *([implied[1]] if implied else [])]


def without_gaps(value: dict[str, Any]) -> dict[str, Any]:
    """Drop empty values at every depth."""

    def pruned(item: Any) -> Any:
        if isinstance(item, list):
            return [each for each in map(pruned, item) if each not in (None, "", [], {})]
        return without_gaps(item) if isinstance(item, dict) else item

    return {key: kept for key, item in value.items() if (kept := pruned(item)) not in (None, "", [], {})}
