site_name: stdprops
site_description: Refrigerant properties to ISO 17584 through CoolProp's calls
use_directory_urls: false
hooks: [mkdocs_hooks.py]
watch: [README.md, ARCHITECTURE.md, CHANGELOG.md, stdprops]

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.tabs, search.highlight]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_root_full_path: false
            show_signature_annotations: true
            show_source: false

nav:
  - Getting started:
      - Overview: index.md
      - start.md
      - coolprop.md
      - changelog.md
  - Worked jobs: [cycles.md, controller.md, certify.md, tables.md, compare.md]
  - Reference:
      - Commands: [cli.md, diagrams.md, export.md]
      - Python: [properties.md, reference-states.md, arrays.md, abstractstate.md, api.md]
      - Fluids: [library.md, blends.md, air-and-liquids.md, transport.md, handbook.md]
      - Your own: [fluids.md, plugins.md]
  - Evidence:
      - accuracy.md
      - speed.md
      - methods.md
      - The standard's data: iso17584-data.md
      - The library's data: library-data.md
  - For developers: [contributing.md, architecture.md]
