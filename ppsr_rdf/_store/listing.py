"""The datasets of a store in a fixed order, each IRI once, for harvesters."""

from typing import NamedTuple

from ppsr_rdf._store.database import Snapshot


class Selection(NamedTuple):
    """Times are in UTC."""

    modified_since: str | None = None
    changed_from: str | None = None
    changed_until: str | None = None
    catalogue: str | None = None


class Item(NamedTuple):
    id: int
    slug: str
    changed: str


_CONDITIONS = Selection(
    "coalesce(modified, changed) >= :modified_since",
    "changed >= :changed_from",
    "changed <= :changed_until",
    """EXISTS (SELECT 1 FROM dataset AS copy WHERE copy.slug = dataset.slug
               AND copy.catalogue = (SELECT id FROM catalogue WHERE name = :catalogue))""",
)


def _selected(selection: Selection) -> str:
    given = (f"AND {condition}" for condition, value in zip(_CONDITIONS, selection, strict=True) if value is not None)
    return f"FROM dataset WHERE listed = 1 {' '.join(given)}"


def count(snapshot: Snapshot, selection: Selection) -> int:
    return int(snapshot.sql.execute(f"SELECT count(*) {_selected(selection)}", selection._asdict()).fetchone()[0])


def items(snapshot: Snapshot, selection: Selection, limit: int, *, offset: int = 0, after: str = "") -> list[Item]:
    rows = snapshot.sql.execute(
        f"SELECT id, slug, changed {_selected(selection)} AND slug > :after ORDER BY slug LIMIT :limit OFFSET :offset",
        selection._asdict() | {"after": after, "limit": limit, "offset": offset},
    )
    return [Item(*row) for row in rows]


def find(snapshot: Snapshot, slug: str) -> Item | None:
    row = snapshot.sql.execute(
        "SELECT id, slug, changed FROM dataset WHERE listed = 1 AND slug = ?", (slug,)
    ).fetchone()
    return Item(*row) if row else None


def catalogues_listing(snapshot: Snapshot, slug: str) -> list[str]:
    rows = snapshot.sql.execute(
        "SELECT name FROM dataset JOIN catalogue ON catalogue.id = catalogue WHERE slug = ? ORDER BY 1", (slug,)
    )
    return [name for (name,) in rows]


def first_change(snapshot: Snapshot) -> str | None:
    earliest: str | None = snapshot.sql.execute("SELECT min(changed) FROM dataset").fetchone()[0]
    return earliest
