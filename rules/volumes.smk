# What becomes of every method's volumes: SEG-Y, fences and scores.

MOST_EXPORT_JOBS = 8

methods = list(dict.fromkeys(settings.methods)) if slabs else []
export_jobs = min(survey.slabs, MOST_EXPORT_JOBS)

exporting = plan.stage(
    "export_segy", {"parts": export_jobs}, method=methods, part=range(export_jobs)
)
scoring = plan.stage("score_method", method=methods)
method_receipts = lambda wildcards: sealed[wildcards.method].receipts()


wildcard_constraints:
    method=r"[a-z0-9]+",


rule export_segy:
    """Write some of a method's volumes as SEG-Y."""
    input:
        method_receipts,
    output:
        exporting.receipt,
    log:
        exporting.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(50 * map_bytes, 16 * slab_bytes * survey.slabs / export_jobs / 50e6),
    params:
        job=exporting.spec,
    script:
        "../scripts/export_segy.py"


rule score_method:
    """Extract a method's fence along each well, and score it against the logs."""
    input:
        method_receipts,
        tying_blind.receipts(),
    output:
        scoring.receipt,
    log:
        scoring.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(100 * map_bytes),
    params:
        job=scoring.spec,
    script:
        "../scripts/score_method.py"
