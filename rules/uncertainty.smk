# Realizations of Seis2Rock's result, and the maps of pay that are summed over them.

uncertainty = settings.uncertainty
has_realizations = bool(slabs and uncertainty.realizations)
has_maps = bool(slabs and settings.maps)

realizing = plan.stage(
    "realize_slab", {"uncertainty": uncertainty}, wanted=has_realizations, slab=slabs
)
sealing_realizations = plan.stage(
    "seal_realizations", {"uncertainty": uncertainty}, wanted=has_realizations
)
zoning = plan.stage("find_zone", {"maps": settings.maps}, wanted=has_maps)
mapping = plan.stage(
    "map_pay", {"uncertainty": uncertainty, **classes}, wanted=has_maps, slab=slabs
)
sealing_maps = plan.stage("seal_maps", wanted=has_maps)


rule realize_slab:
    """Draw the realizations of a slab."""
    input:
        assembling.receipt,
    output:
        realizing.receipt,
    log:
        realizing.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(40 * inline_bytes, uncertainty.realizations * slab_bytes / 20e6),
    params:
        job=realizing.spec,
    script:
        "../scripts/realize_slab.py"


rule seal_realizations:
    """Check that every slab is there, and let the store open."""
    input:
        realizing.receipts(),
    output:
        sealing_realizations.receipt,
    log:
        sealing_realizations.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes),
    params:
        job=sealing_realizations.spec,
    script:
        "../scripts/seal_realizations.py"


rule find_zone:
    """Grid the top and the base of the zone that is mapped."""
    output:
        zoning.receipt,
    log:
        zoning.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(100 * map_bytes),
    params:
        job=zoning.spec,
    script:
        "../scripts/find_zone.py"


rule map_pay:
    """Sum net pay and hydrocarbon pore thickness over a slab's realizations."""
    input:
        assembling.receipt,
        zoning.receipts(),
    output:
        mapping.receipt,
    log:
        mapping.log,
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(
            40 * inline_bytes + 30 * map_bytes,
            max(uncertainty.realizations, 50) * slab_bytes / 20e6,
        ),
    params:
        job=mapping.spec,
    script:
        "../scripts/map_pay.py"


rule seal_maps:
    """Check that every slab is there, and let the store open."""
    input:
        mapping.receipts(),
    output:
        sealing_maps.receipt,
    log:
        sealing_maps.log,
    localrule: True
    conda:
        "../envs/rockcube.yaml"
    threads: 1
    resources:
        **resources(30 * map_bytes),
    params:
        job=sealing_maps.spec,
    script:
        "../scripts/seal_maps.py"
