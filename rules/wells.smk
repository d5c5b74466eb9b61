# The wells on their own, before they meet the seismic. No blind well comes in here.

training_wells = [well for well in settings.wells if not well.blind]
blind_wells = [well for well in settings.wells if well.blind]
interpreting = dict(petrophysics=keys["petrophysics"], tops=keys["tops"])


rule prepare_wells:
    """Read logs, paths and checkshots, and interpret the wells that have only raw logs."""
    input:
        audit("prepare_wells"),
        wells=files(training_wells, settings.tops),
    output:
        boreholes="cache/boreholes.npz",
        petrophysics="cache/petrophysics.npz",
    log:
        "logs/prepare_wells.log",
    priority: AWAITED
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **resources(),
    params:
        **interpreting,
        wells=[well for well in keys["wells"] if not well["blind"]],
    script:
        "../scripts/prepare_wells.py"


rule calibrate_rock_physics:
    """Fit a rock-physics model to the logs, and model the elastic logs that are missing."""
    input:
        audit("calibrate_rock_physics"),
        boreholes="cache/boreholes.npz",
    output:
        rock_physics="rock_physics.json",
        boreholes="cache/completed_boreholes.npz",
    log:
        "logs/calibrate_rock_physics.log",
    priority: AWAITED
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **resources(),
    params:
        rock_physics=keys["rock_physics"] or {},
    script:
        "../scripts/calibrate_rock_physics.py"
