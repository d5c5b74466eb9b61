# Where the wells meet the seismic: the ties and the background.

tying = plan.stage("tie_wells", {"wavelet": settings.wavelet, "tie": settings.tie})
tying_blind = plan.stage("tie_blind_wells", {"wells": blind_wells, "tie": settings.tie})
fitting_background = plan.stage(
    "fit_background",
    {"background": settings.background, "seismic": settings.seismic},
)
spreading = plan.stage("write_background", slab=slabs)
sealing_background = plan.stage("seal_background", wanted=bool(slabs))


rule tie_wells:
    """Find the wavelet, the amplitude scale, the noise and each well's shift."""
    input:
        calibrating.receipts(),
        offset_velocity,
    output:
        tying.receipt,
    log:
        tying.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(reading["held_bytes"], 10 * len(training_wells)),
    params:
        job=tying.spec,
    script:
        "../scripts/tie_wells.py"


rule tie_blind_wells:
    """Shift the blind wells to the seismic, and write every well's tied logs."""
    input:
        tying.receipts(),
    output:
        tying_blind.receipt,
    log:
        tying_blind.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(reading["held_bytes"], 10 * len(blind_wells)),
    params:
        job=tying_blind.spec,
    script:
        "../scripts/tie_blind_wells.py"


rule fit_background:
    """Index the background volumes, or smooth the logs and grid the horizons."""
    input:
        tying.receipts(),
        velocity_reading.receipts() if settings.background.source == "velocity" else [],
    output:
        fitting_background.receipt,
    log:
        fitting_background.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(100 * map_bytes, 6 * slab_bytes * survey.slabs / 50e6),
    params:
        job=fitting_background.spec,
    script:
        "../scripts/fit_background.py"


rule write_background:
    """Evaluate the background over a slab."""
    input:
        fitting_background.receipts(),
    output:
        spreading.receipt,
    log:
        spreading.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(100 * map_bytes, 6 * slab_bytes / 20e6),
    params:
        job=spreading.spec,
    script:
        "../scripts/write_background.py"


rule seal_background:
    """Check that every slab is there, and let the store open."""
    input:
        spreading.receipts(),
    output:
        sealing_background.receipt,
    log:
        sealing_background.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes),
    params:
        job=sealing_background.spec,
    script:
        "../scripts/seal_background.py"
