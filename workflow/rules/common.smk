import os
import runpy
import sys

SCOP = str(workflow.current_basedir.join("../scripts/run_scop.py").get_path_or_uri(secret_free=True))
runpy.run_path(SCOP)  # finds the package

from scop.io.process import collect_garbage_seldom
from scop.launch import housekeeping
from scop.study.commands import flags
from scop.study.plan import distinct_titles
from scop.study.planning import plan_or_exit
from scop.study.resources import doubling, scaled
from scop.study.wiring import Study, call_records, files, filtered_reads, list_flags, stamps

collect_garbage_seldom()
plan = plan_or_exit(config, workflow.output_settings.dryrun)
config.update(plan.config.values)  # checked, and filled with defaults
study = Study(plan)
housekeeping.announce()

# In a rule, `scop` is this package's command, whatever is on PATH. Installing it somewhere else reruns nothing.
IN_CONDA = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
os.environ.update(SCOP_PYTHON="python" if IN_CONDA else sys.executable, SCOP_SCRIPT=SCOP)
shell.prefix('set -euo pipefail; scop() {{ exec "$SCOP_PYTHON" "$SCOP_SCRIPT" "$@"; }};')


wildcard_constraints:
    sample="[^/]+",
    group="[^/]+",
    download="[^/]+",
    pair="[^/]+",
    comparison="(replicates|cobinding|pseudoreplicates)/.+",


# Downloads share the submitting host's connection, a few at a time.
if "downloads" not in workflow.global_resources:
    workflow.register_resource("downloads", 3)


onstart:
    housekeeping.start()


onsuccess:
    housekeeping.succeed()


onerror:
    housekeeping.fail()
