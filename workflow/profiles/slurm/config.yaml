# `scop run --slurm` starts from this profile. Your own profile and flags override it.
# Jobs need their folder, software and inputs on a file system that all nodes share.
executor: slurm
jobs: 50
local-cores: 3
keep-going: true
rerun-incomplete: true
scheduler: greedy # the default starts a solver whenever a job ends
retries: 2 # each rule sets its own memory and time, which double on a retry
latency-wait: 60
slurm-pass-command-as-script: true # or else a shell would expand the study's path
