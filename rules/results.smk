"""The summary and the report."""

summarised = plan.receipts()
summarising = plan.stage(
    "write_summary",
    {
        "scans": plan.scan_files(),
        "configuration": settings.model_dump_json(
            exclude={"output"}, exclude_defaults=True
        ),
    },
)


rule write_summary:
    """Gather what every job found."""
    input:
        summarised,
    output:
        summarising.receipt,
    log:
        summarising.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(),
    params:
        job=summarising.spec,
    script:
        "../scripts/write_summary.py"
