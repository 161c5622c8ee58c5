# `scop run` starts from this profile. Your own profile and flags override it.
cores: all
keep-going: true
rerun-incomplete: true
scheduler: greedy # the default starts a solver whenever a job ends
