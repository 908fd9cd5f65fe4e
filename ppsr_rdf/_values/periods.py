"""Gives a record its one start and end from a source that may list several periods."""

from ppsr_rdf._model.entries import Draft
from ppsr_rdf._values import dates

Period = tuple[str | None, str | None]


def add_periods(draft: Draft, periods: list[Period], place: str) -> None:
    periods = list(dict.fromkeys(period for period in periods if any(period)))
    if len(periods) == 1:
        draft.add("datasetStartDate", periods[0][0], place)
        draft.add("datasetEndDate", periods[0][1], place)
    elif periods:
        starts, ends = ([date for date in side if date] for side in zip(*periods, strict=True))
        if starts:
            draft.derive("datasetStartDate", dates.earliest(starts), place, "The earliest of several periods.")
        if len(ends) == len(periods):  # one open period leaves the whole open
            draft.derive("datasetEndDate", dates.latest(ends), place, "The latest of several periods.")
        draft.add("collectionPeriod", [{"start": start, "end": end} for start, end in periods], place)
