"""Narrows a search on an endpoint to the datasets that could match. Those are then searched here, exactly."""

import re
import sqlite3
from contextlib import closing

from ppsr_rdf._model import rdf
from ppsr_rdf._model.fields import record_fields
from ppsr_rdf._store.search import Question

_NOT_ASCII = "[^ -~]"


def could_match(question: Question) -> str:
    """A graph pattern on ?d. It lets through too much, never too little, whatever the plural, case or accent."""
    words = [word for phrase in question.phrases for word in re.findall(r"[^\W_]+", phrase)]
    searched = [record_fields()[key] for key in ("title", "keyword", "taxon", "abstract")]
    names = {term for f in searched for term in (f.predicate, f.second_predicate, f.term, *f.synonyms) if term}
    patterns = []
    for number, word in enumerate(sorted(set(words), key=lambda word: (-len(word), word))[:3]):
        regex = "".join(
            f"({c}|{_NOT_ASCII}){_NOT_ASCII}{{0,2}}" if c.isascii() else f"{_NOT_ASCII}{{1,4}}" for c in _root(word)
        )
        patterns.append(
            f"?d ?has{number} ?text{number} . FILTER (?has{number} IN ({', '.join(sorted(names))})) "
            f'FILTER (REGEX(STR(?text{number}), {rdf.literal(regex)}, "i"))'
        )
    return " ".join(patterns)


def _root(word: str) -> str:
    """What all words with the same stem start with. The stemmer may change the last two letters of a stem."""
    with closing(sqlite3.connect(":memory:")) as sql:
        sql.execute("CREATE VIRTUAL TABLE text USING fts5 (word, tokenize = 'porter unicode61 remove_diacritics 2')")
        sql.execute("CREATE VIRTUAL TABLE stems USING fts5vocab (text, instance)")
        sql.execute("INSERT INTO text VALUES (?)", (word,))
        stem: str = (sql.execute("SELECT term FROM stems ORDER BY offset").fetchone() or [""])[0]
    return re.sub("(?<=b)le$|(?<=..)[ie]$", "", stem)[:12]
