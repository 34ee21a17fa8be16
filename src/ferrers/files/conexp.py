"""The XML of Concept Explorer (`.cex`), which is sometimes named `.cxt`."""

from xml.etree import ElementTree

from ferrers.core.errors import InputError
from ferrers.files.markup import xml_text
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    try:
        contexts = ElementTree.fromstring(xml_text(document)).findall("Contexts/Context")
    except ElementTree.ParseError as error:
        raise InputError(f"the XML is damaged: {error}") from None
    if not contexts:
        raise InputError("the XML holds no ConExp context")
    if len(contexts) > 1:
        document.notes.append(f"the first of {len(contexts)} contexts")
    objects = contexts[0].findall("Objects/Object")
    attributes = contexts[0].findall("Attributes/Attribute")
    entries = Entries(len(objects), len(attributes))
    column_of = {attribute.get("Identifier"): j for j, attribute in enumerate(attributes)}
    for row, element in enumerate(objects):
        for cross in element.iterfind("Intent/HasAttribute"):
            if (identifier := cross.get("AttributeIdentifier")) not in column_of:
                raise InputError(f"object {row + 1} has the undeclared attribute {identifier!r}")
            entries.add(row, column_of[identifier])
    rows, columns = (
        [e.findtext("Name", "").strip() for e in side] for side in (objects, attributes)
    )
    entries.labels = rows, columns
    return entries
