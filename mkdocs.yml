# `make docs` copies the pages into build/pages, in the layout of the repository, and runs this.
# The site loads nothing from the network, and works when it is opened as files.
site_name: stokes_ref
docs_dir: build/pages
site_dir: build/site
use_directory_urls: false
strict: true
exclude_docs: |
  /docs/**/*.py
  __pycache__/
theme:
  name: material
  font: false
  icon:
    logo: material/waves
  palette:
    primary: blue grey
    accent: blue
  features:
    - navigation.sections
    - navigation.footer
    - search.highlight
extra_css:
  - docs/site/style.css
hooks:
  - docs/site/mathml.py
  - docs/site/offline.py
nav:
  - Home: README.md
  - Check your code:
      - docs/verify.md
      - docs/simulator.md
      - docs/gold.md
      - Export a wave: docs/export.md
  - The paper:
      - docs/paper.md
      - docs/as-printed.md
      - docs/equations.md
      - docs/errata.md
      - validation/report/README.md
  - Look up:
      - docs/conventions.md
      - docs/depth.md
      - docs/solitary.md
      - docs/formats.md
      - tables/README.md
      - docs/python.md
      - docs/reference.md
  - Audit:
      - docs/accuracy.md
      - docs/method.md
      - docs/proof.md
      - The proof in deep water: docs/proof-deep.md
      - The proof over a bed: docs/proof-depth.md
      - docs/speed.md
      - docs/code.md
markdown_extensions:
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
  - pymdownx.highlight
  - pymdownx.superfences:
      custom_fences:
        - name: math
          class: math
          format: !!python/name:pymdownx.superfences.fence_code_format
validation:
  anchors: warn
  omitted_files: warn
plugins:
  - search:
      separator: '[\s,:;!=\[\]()"`/_.-]+'
  - mkdocstrings:
      handlers:
        python:
          options:
            force_inspection: true
            extensions: [docs/site/attributes.py]
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            docstring_section_style: list
