# Seis2Rock: train, tune and calibrate at the wells; then project the cube and solve it in passes.

basis_keys = ("basis_functions", "projection")
tiled = dict(
    tuning="cache/seis2rock/tuning.npz",
    projected=slabs_of("cache/seis2rock/projected", slabs),
    background=slabs_of("background.zarr", slabs),
)


rule train_basis:
    """Find the basis across angle at the wells, and in the catalog if one is given."""
    input:
        audit("train_basis"),
        **at_wells,
        catalog="catalog.zarr" if learns_from_catalog else [],
    output:
        training="cache/seis2rock/training.npz",
    log:
        "logs/train_basis.log",
    priority: AWAITED
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        inversion={k: v for k, v in keys["inversion"].items() if k in basis_keys},
        catalog=learns_from_catalog,
    script:
        "../scripts/train_basis.py"


rule tune_weights:
    """Choose the regularization on minicubes around the wells."""
    input:
        audit("tune_weights"),
        **at_wells,
        training="cache/seis2rock/training.npz",
        catalog="catalog.zarr" if learns_from_catalog else [],
    output:
        tuning="cache/seis2rock/tuning.npz",
        modes="cache/seis2rock/modes.npz",
    log:
        "logs/tune_weights.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        inversion={k: v for k, v in keys["inversion"].items() if k not in basis_keys},
        facies=keys["facies"] if settings.facies.joint else {},
    script:
        "../scripts/tune_weights.py"


rule calibrate_bands:
    """Measure the errors at wells left out in turn, and fit the bands to them."""
    input:
        audit("calibrate_bands"),
        **leaving_out,
        training="cache/seis2rock/training.npz",
        tuning="cache/seis2rock/tuning.npz",
        catalog="catalog.zarr" if learns_from_catalog or single_well else [],
    output:
        bands="cache/seis2rock/bands.npz",
    log:
        "logs/calibrate_bands.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        leaving_out=refitting,
        inversion=keys["inversion"],
    script:
        "../scripts/calibrate_bands.py"


rule project_slab:
    """Turn a slab of gathers into band-limited properties."""
    input:
        audit("project_slab"),
        **slab_of_gathers,
        survey=SURVEY,
        tie="cache/tie.npz",
        training="cache/seis2rock/training.npz",
        background=slab_of("background.zarr"),
    output:
        projected=slab_of("cache/seis2rock/projected"),
    log:
        "logs/project_slab/{slab}.log",
    priority: UNDER_WAY
    conda:
        ENVIRONMENT
    resources:
        **needs.gathers(),
    script:
        "../scripts/project_slab.py"


rule analyse_slab:
    """First pass: a slab goes to vertical modes."""
    input:
        audit("analyse_slab"),
        survey=SURVEY,
        modes="cache/seis2rock/modes.npz",
        projected=slab_of("cache/seis2rock/projected"),
    output:
        analysed=slab_of("cache/seis2rock/analysed"),
    log:
        "logs/analyse_slab/{slab}.log",
    priority: UNDER_WAY
    conda:
        ENVIRONMENT
    resources:
        **needs.slab(3),
    script:
        "../scripts/analyse_slab.py"


rule solve_block:
    """Second pass: a block of modes is solved over the whole map; or a share of the tiles is."""
    input:
        audit("solve_block"),
        **(tiled if settings.iterates() else {}),
        survey=SURVEY,
        modes="cache/seis2rock/modes.npz",
        analysed=slabs_of("cache/seis2rock/analysed", slabs),
    output:
        solved=slab_of("cache/seis2rock/solved", "block"),
    log:
        "logs/solve_block/{block}.log",
    conda:
        ENVIRONMENT
    resources:
        **(needs.tiles() if settings.iterates() else needs.block()),
    script:
        "../scripts/solve_block.py"


rule assemble_slab:
    """Third pass, or the tiles' cores; then the bands and the facies."""
    input:
        audit("assemble_slab"),
        **tiled,
        survey=SURVEY,
        modes="cache/seis2rock/modes.npz",
        bands="cache/seis2rock/bands.npz",
        solved=slabs_of("cache/seis2rock/solved", blocks),
    output:
        properties=slab_of("seis2rock/properties.zarr"),
    log:
        "logs/assemble_slab/{slab}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.slab(6),
    params:
        classes=keys["facies"]["classes"],
    script:
        "../scripts/assemble_slab.py"
