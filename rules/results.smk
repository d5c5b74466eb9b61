# The summary and the report.


include: "report.smk"


summarised = plan.receipts()
reporting = plan.stage(
    "write_report",
    {
        "scans": plan.scan_files(),
        "parts": [s.name for s in plan.stages if s.jobs and s.name.startswith("draw_")],
        "configuration": settings.model_dump_json(
            exclude={"output"}, exclude_defaults=True
        ),
    },
)


rule write_report:
    """Gather what every job found into summary.json, and put the report together."""
    input:
        summarised,
    output:
        reporting.receipt,
    log:
        reporting.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(),
    params:
        job=reporting.spec,
    script:
        "../scripts/write_report.py"
