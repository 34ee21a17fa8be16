"""GraphML."""

import networkx

from ferrers.files.markup import xml_text
from ferrers.files.networks import parsed
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    text = xml_text(document)
    return parsed(lambda: networkx.parse_graphml(text), options.threshold, document.notes)
