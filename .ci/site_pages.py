"""The pages of the manual that MkDocs makes as it builds: the start and the two references."""

import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

import ferrers

COMMANDS = """# Commands

::: mkdocs-click
    :module: ferrers.cli.main
    :command: cli
    :prog_name: ferrers
    :depth: 1
"""


class FencedExamples(griffe.Extension):
    """Show the doctests of docstrings as code."""

    def on_instance(self, *, obj, **_):
        if text := obj.docstring:
            text.value = re.sub(r"(?m)^>>> .*(\n.+)*", r"```pycon\n\g<0>\n```", text.value)


def on_files(files, config):
    readme = Path(config.config_file_path).with_name("README.md").read_text(encoding="utf-8")
    pages = {
        "index.md": readme.replace("](docs/", "]("),
        "commands.md": COMMANDS,
        "api.md": "\n\n".join(["# Python", *(f"::: ferrers.{name}" for name in ferrers.__all__)]),
    }
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))
    return files
