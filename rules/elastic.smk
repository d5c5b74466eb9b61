# Elastic inversion: train at the wells, solve in three passes, and assemble.

runs_elastic = settings.needs_elastic()

training_elastic = plan.stage("train_elastic", wanted=runs_elastic and bool(slabs))
projecting_elastic = plan.stage("project_elastic", wanted=runs_elastic, slab=slabs)
solving_elastic = plan.stage(
    "solve_elastic",
    {"problem": "elastic"},
    wanted=runs_elastic,
    script="solve_block",
    block=blocks,
)
assembling_elastic = plan.stage("assemble_elastic", wanted=runs_elastic, slab=slabs)
sealing_elastic = plan.stage("seal_elastic", wanted=runs_elastic and bool(slabs))
sealed["elastic"] = sealing_elastic


rule train_elastic:
    """Decouple the three properties, tune at the wells, and measure the error there."""
    input:
        fitting_background.receipts(),
    output:
        training_elastic.receipt,
    log:
        training_elastic.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(**at_wells),
    params:
        job=training_elastic.spec,
    script:
        "../scripts/train_elastic.py"


rule project_elastic:
    """First pass: a slab of gathers goes to the components' vertical modes."""
    input:
        training_elastic.receipts(),
        importing.receipt,
        spreading.receipt,
    output:
        projecting_elastic.receipt,
    log:
        projecting_elastic.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(
            reading["held_bytes"] + 3 * slab_bytes + modes_bytes, reading["seconds"]
        ),
    params:
        job=projecting_elastic.spec,
    script:
        "../scripts/project_elastic.py"


rule solve_elastic:
    """Second pass: a block of modes is solved over the whole map."""
    input:
        projecting_elastic.receipts(),
    output:
        solving_elastic.receipt,
    log:
        solving_elastic.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(50 * map_bytes + modes_bytes, slab_bytes / 1e6),
    params:
        job=solving_elastic.spec,
    script:
        "../scripts/solve_block.py"


rule assemble_elastic:
    """Third pass: a slab comes back as impedances and density."""
    input:
        solving_elastic.receipts(),
    output:
        assembling_elastic.receipt,
    log:
        assembling_elastic.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(8 * slab_bytes + modes_bytes, slab_bytes / 10e6),
    params:
        job=assembling_elastic.spec,
    script:
        "../scripts/assemble_elastic.py"


rule seal_elastic:
    """Check that every slab is there, and let the store open."""
    input:
        assembling_elastic.receipts(),
    output:
        sealing_elastic.receipt,
    log:
        sealing_elastic.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes),
    params:
        job=sealing_elastic.spec,
    script:
        "../scripts/seal_elastic.py"
