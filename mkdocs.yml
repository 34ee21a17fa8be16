site_name: ferrers
site_description: Patterns in permuted binary matrices
site_dir: build/site
use_directory_urls: false # So that the pages also open from a folder.
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]
hooks: [.ci/site_pages.py]
validation: {omitted_files: warn, unrecognized_links: warn, anchors: warn}
markdown_extensions: [attr_list, mkdocs-click, pymdownx.highlight, pymdownx.superfences, tables]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            show_source: false
            show_root_heading: true
            separate_signature: true
            docstring_section_style: list
            # One line may describe several parameters.
            docstring_options: {warn_unknown_params: false, warn_missing_types: false}
            extensions: [".ci/site_pages.py:FencedExamples"]
nav:
  - Start: index.md
  - If you bring a matrix:
      - nested-community.md
      - seriation.md
      - network-tiles.md
      - solving.md
      - significance.md
      - pictures.md
      - k-nested.md
      - ordinal.md
      - submatrices.md
  - If you study algorithms:
      - proofs.md
      - long-runs.md
      - validating.md
      - reductions.md
      - generators.md
  - Reference:
      - problems.md
      - methods.md
      - formats.md
      - results.md
      - proof-format.md
      - commands.md
      - api.md
  - How it works:
      - exact-search.md
      - encodings.md
      - annealing.md
      - greedy.md
      - thesis-methods.md
      - reordering.md
      - recognition.md
      - architecture.md
  - Evidence:
      - benchmarks.md
      - study.md
      - claims.md
