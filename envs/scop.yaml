# For `--software-deployment-method conda`. The versions are those of constraints.txt; a test keeps them in step.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - c-compiler # MACS3 has no wheel
  - zlib
  - pip
  - pip:
      - filelock==4.7.0
      - jinja2==3.1.6
      - jsonschema==4.26.0
      - macs3==3.1.0
      - matplotlib==3.11.2
      - natsort==8.4.0
      - numpy==2.5.5
      - openpyxl==3.1.5
      - orjson==3.13.0
      - pandas==3.1.2
      - pygments==2.21.0
      - pyranges1==1.5.0
      - pysam==0.24.1
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.18.1
      - snakemake==9.27.2
      - snakemake-executor-plugin-slurm==2.8.0
