import os
import runpy

from snakemake.exceptions import WorkflowError

# A clone or an installed package has the code beside the workflow. A remote module needs it installed.
FINDER = str(workflow.current_basedir.join("../scripts/run_scop.py").get_path_or_uri(secret_free=True))
if os.path.isfile(FINDER):
    runpy.run_path(FINDER)
try:
    from scop.launch.session import open_study
    from scop.study.commands import flags
    from scop.study.plan import distinct_titles
    from scop.study.resources import doubling, scaled
    from scop.study.wiring import call_records, filtered_reads, list_flags
except ImportError as error:
    raise WorkflowError(
        f"This workflow needs the Python package scop-chipseq, of the same release, beside Snakemake ({error}). "
        "Run `pip install .` in a clone of the repository and tag that the workflow comes from."
    ) from None

study = open_study(workflow, config)
plan = study.plan
config = plan.config.values  # checked, and filled with defaults


wildcard_constraints:
    sample="[^/]+",
    group="[^/]+",
    download="[^/]+",
    pair="[^/]+",
    call="(samples|pooled|pseudoreplicates)/.+",
    comparison="(replicates|cobinding|pseudoreplicates)/.+",
