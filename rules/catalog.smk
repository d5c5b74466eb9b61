# The catalog of pseudowells.

from rockcube.config.catalog import Catalog

PSEUDOWELLS_PER_JOB = 500

catalog = settings.catalog or Catalog()
learns_from_catalog = settings.catalog is not None
# One well cannot be left out, so its bands are calibrated on pseudowells.
single_well = sum(well.tie for well in training_wells) == 1
has_catalog = learns_from_catalog or single_well or settings.needs_catalog()
catalog_bytes = 8 * catalog.pseudowells * (len(survey.angles) + 7) * survey.axis.size

describing = plan.stage(
    "describe_wells", {"catalog": catalog}, survey=False, wanted=has_catalog
)
simulating = plan.stage(
    "simulate_pseudowells",
    {"catalog": catalog, "per_job": PSEUDOWELLS_PER_JOB},
    wanted=has_catalog,
    part=range(-(-catalog.pseudowells // PSEUDOWELLS_PER_JOB)),
)
cataloguing = plan.stage(
    "assemble_catalog", {"parts": len(simulating.jobs)}, wanted=has_catalog
)


rule describe_wells:
    """Split each well into lithofacies, and measure their statistics."""
    input:
        calibrating.receipts(),
    output:
        describing.receipt,
    log:
        describing.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(),
    params:
        job=describing.spec,
    script:
        "../scripts/describe_wells.py"


rule simulate_pseudowells:
    """Simulate some pseudowells and their gathers."""
    input:
        describing.receipts(),
        tying.receipts(),
    output:
        simulating.receipt,
    log:
        simulating.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(4 * catalog_bytes / max(len(simulating.jobs), 1), 60),
    params:
        job=simulating.spec,
    script:
        "../scripts/simulate_pseudowells.py"


rule assemble_catalog:
    """Join the pseudowells in one store."""
    input:
        simulating.receipts(),
    output:
        cataloguing.receipt,
    log:
        cataloguing.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(2 * catalog_bytes),
    params:
        job=cataloguing.spec,
    script:
        "../scripts/assemble_catalog.py"
