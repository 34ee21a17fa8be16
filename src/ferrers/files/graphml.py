"""GraphML."""

import re

import networkx

from ferrers.files.markup import xml_text
from ferrers.files.networks import parsed
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    # NetworkX drops the default of a key that is for all elements; a weight's is the one we need.
    text = re.sub(r"""for=(["'])all\1""", 'for="edge"', xml_text(document))
    return parsed(lambda: networkx.parse_graphml(text), options.threshold, document.notes)
