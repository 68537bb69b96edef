"""This module reads XML into elements that know their line. It refuses entities and ignores namespaces.

It refuses external references too. The last functions help to write a route's XML.
"""

import io
import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from xml.etree import ElementTree
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, InputSource

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from sim.base.errors import InputError
from sim.geo.route import FARTHEST_LAT, LONGEST_NAME

_LONGEST_SHOWN = 40
_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>\n]*\?>")  # removed once decoded, so that blanks may come before it


@dataclass
class XmlElement:
    origin: str
    line: int
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["XmlElement"] = field(default_factory=list)
    text: str = ""

    def all(self, *path: str) -> list["XmlElement"]:
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def first(self, *path: str) -> "XmlElement":
        """Return the first element at a path, or an empty one if there is none."""
        return next(iter(self.all(*path)), XmlElement(self.origin, self.line, path[-1]))

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.origin}, line {self.line}: {problem}")

    def number(self, attribute: str, low: float, high: float, unit: str) -> float | None:
        """Return the number in an attribute, or in the element's text if none is named. Return None if it is blank."""
        written = (self.attributes.get(attribute, "") if attribute else self.text).strip()
        if not written:
            return None
        try:
            value = float(written)
        except ValueError:
            value = math.nan
        if math.isnan(value) or value < low or value > high:
            raise self.error(
                f"{attribute or self.tag} is '{written[:_LONGEST_SHOWN]}'. "
                f"Give {unit} from {low:g} to {high:g}, with a point for decimals."
            )
        return value

    def position(self) -> tuple[float, float]:
        lat, lon = self.number("lat", -FARTHEST_LAT, FARTHEST_LAT, "degrees"), self.number("lon", -180, 180, "degrees")
        if lat is None or lon is None:
            raise self.error('this waypoint has no position. Give it lat and lon, as in lat="54.37" lon="10.18".')
        return lat, lon


class _Builder(ContentHandler):
    def __init__(self, origin: str) -> None:
        super().__init__()
        self.parser = create_parser()
        self.open = [XmlElement(origin, 1, "")]

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        element = XmlElement(self.open[0].origin, self.parser.getLineNumber(), tag, dict(attrs.items()))
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        self.open[-1].text += content


def parse_xml(text: str, origin: str) -> XmlElement:
    """Return the root element of a document."""
    builder, source = _Builder(origin), InputSource()
    source.setCharacterStream(io.StringIO(_DECLARATION.sub(r"\1", text)))
    builder.parser.setContentHandler(builder)
    try:
        builder.parser.parse(source)
    except SAXParseException as error:
        raise InputError(
            f"{origin}, line {error.getLineNumber()}: is not well-formed XML ({error.getMessage()}). "
            "Mend it there, or export the route again as RTZ or GPX."
        ) from None
    except DefusedXmlException:
        raise InputError(
            f"{origin}, line {builder.parser.getLineNumber()}: declares an entity or refers to another file, "
            "which a route has no need of. Remove its DOCTYPE."
        ) from None
    return builder.open[0].children[0]


def clean_name(text: str) -> str:
    """Return a name on one line, and no longer than a route keeps."""
    return "".join(filter(str.isprintable, " ".join(text.split())))[:LONGEST_NAME].strip()


def decimal_text(figure: float) -> str:
    """Return a number with every digit and no exponent, which the schemas' decimals do not allow."""
    return format(Decimal(repr(float(figure))), "f")


def xml_text(root: ElementTree.Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
