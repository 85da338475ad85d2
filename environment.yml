# The dependencies are in pyproject.toml, and their exact versions in constraints.txt.
name: partial-protection
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - "--only-binary=:all:"
      - -c constraints.txt
      - -e .[test]
