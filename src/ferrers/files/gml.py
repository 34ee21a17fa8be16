"""The Graph Modelling Language."""

import re

import networkx

from ferrers.files.networks import parsed
from ferrers.files.options import Options
from ferrers.files.records import Entries
from ferrers.files.source import Document


def read(document: Document, options: Options) -> Entries:
    # Published files repeat edges and labels, which NetworkX takes only in a multigraph by id.
    text = re.sub(
        r"(?m)^\s*graph\s*\[", "graph [ multigraph 1 ", "\n".join(document.lines), count=1
    )
    return parsed(lambda: networkx.parse_gml(text, label="id"), options.threshold, document.notes)
