site_name: column-crosscheck
theme:
  name: material
  font: false  # The manual fetches nothing from the network.
  palette:
    primary: blue grey
  features: [navigation.sections, navigation.footer, content.code.copy]
use_directory_urls: false  # So that site/index.html can be read without a server.
extra_css: [manual.css]
exclude_docs: |
  *.py
  __pycache__/
hooks:
  - docs/hooks/equations.py
  - docs/hooks/reference.py
markdown_extensions:
  - admonition
  - attr_list
  - toc:
      permalink: true
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex:
      generic: true
plugins:
  - search
  - mkdocstrings:
      enabled: !ENV [API_REFERENCE, true]  # API_REFERENCE=false builds the other pages quickly.
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: null
            extensions: [docs/hooks/reference.py:Completing]
            preload_modules: [crosscheck, fem, fibre, meshes]
            filters: ["!^_"]
            inherited_members: true
            members_order: alphabetical
            separate_signature: true
            show_bases: false
            show_labels: false
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false
            show_symbol_type_heading: true
            merge_init_into_class: true
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Getting started: index.md
  - Tutorials:
      - Verify my own solver: tutorials/verify.md
      - Validate against my tests: tutorials/validate.md
      - Guard my code with pytest: tutorials/pytest.md
      - A member under wind: tutorials/member.md
      - A portal frame: tutorials/frame.md
      - A beam that twists: tutorials/twisting.md
      - A high-strength column: tutorials/high-strength.md
      - Calibrate a buckling curve: tutorials/calibrate.md
  - Reference:
      - The case file: case-file.md
      - Members: members.md
      - Frames: frames.md
      - Imperfections and local buckling: imperfections.md
      - Sections: sections.md
      - Laws and residual stresses: laws.md
      - Design standards: standards.md
      - Commands: commands.md
      - Python: python.md
      - Limits: limits.md
  - Tasks:
      - Meshes and drawings: meshes.md
      - Test curves: fitting.md
      - Curves and studies: studies.md
      - Validation against tests: validation.md
      - Checking another program: checking.md
      - The papers: papers.md
  - Theory:
      - The comparison: comparison.md
      - Finite elements: fem.md
      - Finite differences: classic.md
      - Members in space: space.md
      - Torsion of a section: torsion.md
      - Finite elements in space: space-fem.md
      - Finite differences in space: space-classic.md
      - Closed forms: formulas.md
      - Finite strips: finite-strips.md
  - Evidence:
      - Verification: verification.md
      - Solid models: solid.md
      - Speed: speed.md
  - API reference:
      - crosscheck:
          - crosscheck: api/crosscheck.md
          - crosscheck.alloys: api/crosscheck.alloys.md
          - crosscheck.calibration: api/crosscheck.calibration.md
          - crosscheck.cases: api/crosscheck.cases.md
          - crosscheck.checking: api/crosscheck.checking.md
          - crosscheck.comparison: api/crosscheck.comparison.md
          - crosscheck.formulas: api/crosscheck.formulas.md
          - crosscheck.interaction: api/crosscheck.interaction.md
          - crosscheck.papers: api/crosscheck.papers.md
          - crosscheck.properties: api/crosscheck.properties.md
          - crosscheck.pytest_plugin: api/crosscheck.pytest_plugin.md
          - crosscheck.solid: api/crosscheck.solid.md
          - crosscheck.studies: api/crosscheck.studies.md
          - crosscheck.validation: api/crosscheck.validation.md
          - crosscheck.verification: api/crosscheck.verification.md
      - fem:
          - fem: api/fem.md
          - fem.space: api/fem.space.md
          - fem.strips: api/fem.strips.md
      - fibre:
          - fibre: api/fibre.md
          - fibre.classic: api/fibre.classic.md
          - fibre.classic.space: api/fibre.classic.space.md
          - fibre.torsion: api/fibre.torsion.md
      - meshes: api/meshes.md
  - Maintaining:
      - Architecture: architecture.md
      - Credits: credits.md
