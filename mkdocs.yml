site_name: column-crosscheck
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Getting started: index.md
  - Reference:
      - The case file: case-file.md
      - Commands: commands.md
      - Python: python.md
      - Limits: limits.md
  - Tasks:
      - Meshes and drawings: meshes.md
      - Test curves: fitting.md
      - Curves and studies: studies.md
      - Checking another program: checking.md
      - The papers: papers.md
  - Theory:
      - Finite elements: fem.md
      - Finite differences: classic.md
      - Closed forms: formulas.md
      - Finite strips: finite-strips.md
      - The comparison: comparison.md
  - Evidence:
      - Verification: verification.md
      - Speed: speed.md
  - Maintaining:
      - Architecture: architecture.md
      - Credits: credits.md
