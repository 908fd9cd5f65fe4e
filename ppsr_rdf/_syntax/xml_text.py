"""XML that reads nothing but itself: no DTD, no external entity, and libxml2's bounds on the rest."""

import re

from lxml import etree

from ppsr_rdf._model.findings import InputError

_DECLARATION = re.compile(rb"\A(\s*)<\?xml\s[^>]*\?>")


def parse_xml(data: bytes, source: str) -> etree._Element:
    """`data` is UTF-8, whatever it declares. Dropping the declaration also forgives blank lines before it."""
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities="internal", no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(_DECLARATION.sub(rb"\1", data), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", (line \d+, column \d+|see xml\w+\.?|use XML_\w+ option)", "", error.msg).strip()
        kind = (
            "XML passes a limit" if re.search("amplif|Excessive|too long|loop", cause) else "XML syntax error"
        )
        raise InputError(f"{kind}: {cause.rstrip('.')}.", f"{source}, line {error.lineno}") from None


def local_name(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]
