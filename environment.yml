# For conda and Binder. Conda supplies Python; pip then installs exactly what `python start.py` does.
name: fluid-flow-course
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .
