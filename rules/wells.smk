# The wells on their own, before they meet the seismic. No blind well comes in here.

training_wells = [well for well in settings.wells if not well.blind]
blind_wells = [well for well in settings.wells if well.blind]

preparing = plan.stage(
    "prepare_wells",
    {"wells": training_wells},
    survey=False,
)
calibrating = plan.stage(
    "calibrate_rock_physics",
    {"rock_physics": settings.rock_physics or {}},
    survey=False,
)


rule prepare_wells:
    """Read logs, paths and checkshots."""
    output:
        preparing.receipt,
    log:
        preparing.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(),
    params:
        job=preparing.spec,
    script:
        "../scripts/prepare_wells.py"


rule calibrate_rock_physics:
    """Fit a rock-physics model to the logs."""
    input:
        preparing.receipts(),
    output:
        calibrating.receipt,
    log:
        calibrating.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(),
    params:
        job=calibrating.spec,
    script:
        "../scripts/calibrate_rock_physics.py"
