# From SEG-Y to the store of angle gathers.

survey = plan.survey
# A trial on the fences reads the traces at the wells alone, and so has no slabs.
slabs = range(0 if settings.trial.fences else survey.slabs)
map_bytes = 4 * survey.grid.x.size
inline_bytes = 4 * survey.shape[1] * survey.shape[2]
slab_bytes = inline_bytes * survey.slab_size
gather_bytes = slab_bytes * len(survey.angles)
# An inline of gathers a few times over, the survey's maps, and the index of a slab's traces.
reading = dict(
    held_bytes=6 * inline_bytes * len(survey.angles)
    + 30 * map_bytes
    + 25 * gather_bytes / survey.shape[2],
    seconds=gather_bytes / 50e6,
)

velocity_reading = plan.stage(
    "read_velocity",
    {"velocity": settings.velocity, "seismic": settings.seismic},
    wanted=bool(settings.velocity),
)
offset_velocity = velocity_reading.receipts() if survey.offsets else []
importing = plan.stage("import_slab", slab=slabs)
sealing_gathers = plan.stage("seal_gathers", wanted=bool(slabs))


rule read_velocity:
    """Index the velocity volume, or read its table."""
    output:
        velocity_reading.receipt,
    log:
        velocity_reading.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes, slab_bytes * survey.slabs / 50e6),
    params:
        job=velocity_reading.spec,
    script:
        "../scripts/read_velocity.py"


rule import_slab:
    """Copy a slab of inlines to Zarr, from offset to angle if need be."""
    input:
        offset_velocity,
    output:
        importing.receipt,
    log:
        importing.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(**reading),
    params:
        job=importing.spec,
    script:
        "../scripts/import_slab.py"


rule seal_gathers:
    """Check that every slab is there, and let the store open."""
    input:
        importing.receipts(),
    output:
        sealing_gathers.receipt,
    log:
        sealing_gathers.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes),
    params:
        job=sealing_gathers.spec,
    script:
        "../scripts/seal_gathers.py"
