# `scop run --slurm` uses this profile. Each rule sets its own memory and time, which double on a retry.
executor: slurm
jobs: 50
retries: 2
latency-wait: 60
# Jobs need their folder, software and inputs on a file system that all nodes share.
local-cores: 3
