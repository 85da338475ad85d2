# The dependencies and their versions are in pyproject.toml.
name: partial-protection
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -e .[test]
