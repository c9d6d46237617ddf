# `make docs` copies the pages into build/pages, in the layout of the repository, and runs this.
site_name: stokes_ref
docs_dir: build/pages
site_dir: build/site
use_directory_urls: false
strict: true
theme:
  name: readthedocs
  highlightjs: false
nav:
  - Home: README.md
  - Use:
      - docs/conventions.md
      - docs/verify.md
      - docs/simulator.md
      - docs/gold.md
      - docs/export.md
      - docs/depth.md
      - docs/solitary.md
      - docs/proof.md
      - docs/formats.md
      - docs/python.md
      - docs/reference.md
      - tables/README.md
  - The paper:
      - docs/paper.md
      - docs/as-printed.md
      - docs/equations.md
      - docs/errata.md
      - validation/report/README.md
  - Audit:
      - docs/accuracy.md
      - docs/method.md
      - docs/proof-deep.md
      - docs/proof-depth.md
      - docs/speed.md
      - docs/code.md
markdown_extensions:
  - toc:
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
validation:
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            force_inspection: true
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            docstring_section_style: list
