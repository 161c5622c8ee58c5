import os
import runpy
import sys

STEP_SCRIPT = str(workflow.current_basedir.join("../scripts/step.py").get_path_or_uri(secret_free=True))
runpy.run_path(STEP_SCRIPT)  # finds the package, installed or not

from scop.study import housekeeping
from scop.study.resources import scaled
from scop.study.wiring import wire_or_exit

plan = wire_or_exit(config)
housekeeping.announce()

# Not params: those are watched, and installing SCOP somewhere else should rerun nothing.
IN_CONDA = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
os.environ.update(SCOP_PYTHON="python" if IN_CONDA else sys.executable, SCOP_STEP=STEP_SCRIPT)


wildcard_constraints:
    sample="[^/]+",
    group="[^/]+",
    download="[^/]+",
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
