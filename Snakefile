# rockcube's workflow:  snakemake --cores N --configfile CONFIG [--config output=DIR]
#
# Each rule has a stage (see rockcube.workflow.stage), and each job's one output is its receipt.

from rockcube.workflow.plan import Plan, read_configuration
from rockcube.workflow.stage import resources

settings = read_configuration(workflow)


workdir: settings.output_folder()


plan = Plan(settings, workflow)


wildcard_constraints:
    slab=r"\d+",
    block=r"\d+",
    part=r"\d+",


if settings.seismic:

    include: "rules/wells.smk"
    include: "rules/survey.smk"
    include: "rules/ties.smk"
    include: "rules/catalog.smk"
    include: "rules/seis2rock.smk"
    include: "rules/uncertainty.smk"
    include: "rules/timelapse.smk"
    include: "rules/elastic.smk"
    include: "rules/learning.smk"
    include: "rules/volumes.smk"


if settings.fwi:

    include: "rules/fwi.smk"


include: "rules/results.smk"


rule all:
    default_target: True
    input:
        plan.receipts(),


plan.audit()


onsuccess:
    plan.finish()


onerror:
    plan.fail()
