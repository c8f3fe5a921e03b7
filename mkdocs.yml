site_name: rudderfea
site_description: Finite-element strength of ship rudders
site_dir: build/site
strict: true
exclude_docs: scripts/
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 3
extra_css: [manual.css]
markdown_extensions:
  - tables
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false
nav:
  - index.md
  - Using it:
      - tutorial.md
      - sizing.md
      - case-file.md
      - as-built.md
      - systems.md
      - command-line.md
      - verdict.md
      - report.md
      - python.md
      - design-studies.md
      - other-loads.md
      - vibration-and-buckling.md
      - fatigue.md
      - own-parts.md
      - part-files.md
      - decks.md
      - other-structures.md
  - How it works:
      - rules.md
      - theory.md
      - tuna-seiner.md
      - verification.md
      - speed.md
      - architecture.md
  - Python reference:
      - api/rudderfea.md
      - api/validation.md
      - api/loads.md
      - api/geometry.md
      - api/fea.md
