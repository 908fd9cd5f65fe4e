"""What all pages of one catalogue have in common."""

from dataclasses import dataclass

from ppsr_rdf._model.record import Record
from ppsr_rdf._store.rows import slug_of


@dataclass(frozen=True)
class Site:
    base: str
    """Ends with a slash."""
    catalog: Record
    is_served: bool = False
    """A server has more pages than a folder of files."""

    @staticmethod
    def dataset_path(record: Record) -> str:
        return f"datasets/{slug_of(record.iri)}.html"
