# Elastic inversion: train at the wells, and solve the cube in three passes.


rule train_elastic:
    """Decouple the three properties, tune at the wells, and measure the error there."""
    input:
        audit("train_elastic"),
        **leaving_out,
    output:
        elastic="cache/elastic/training.npz",
        modes="cache/elastic/modes.npz",
    log:
        "logs/train_elastic.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        along_structure=settings.inversion.along_structure,
        leaving_out=refitting,
    script:
        "../scripts/train_elastic.py"


rule project_elastic:
    """First pass: a slab of gathers goes to the components' vertical modes."""
    input:
        audit("project_elastic"),
        **slab_of_gathers,
        survey=SURVEY,
        tie="cache/tie.npz",
        elastic="cache/elastic/training.npz",
        modes="cache/elastic/modes.npz",
        background=slab_of("background.zarr"),
    output:
        projected=slab_of("cache/elastic/projected"),
        analysed=slab_of("cache/elastic/analysed"),
    log:
        "logs/project_elastic/{slab}.log",
    priority: UNDER_WAY
    conda:
        ENVIRONMENT
    resources:
        **needs.gathers(volumes=3),
    script:
        "../scripts/project_elastic.py"


# Second pass: a block of modes is solved over the whole map.
use rule solve_block as solve_elastic with:
    input:
        audit("solve_elastic"),
        survey=SURVEY,
        modes="cache/elastic/modes.npz",
        analysed=slabs_of("cache/elastic/analysed", slabs),
    output:
        solved=slab_of("cache/elastic/solved", "block"),
    log:
        "logs/solve_elastic/{block}.log",


rule assemble_elastic:
    """Third pass: a slab comes back as impedances and density."""
    input:
        audit("assemble_elastic"),
        survey=SURVEY,
        elastic="cache/elastic/training.npz",
        modes="cache/elastic/modes.npz",
        solved=slabs_of("cache/elastic/solved", blocks),
        background=slab_of("background.zarr"),
    output:
        properties=slab_of("elastic/properties.zarr"),
    log:
        "logs/assemble_elastic/{slab}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.slab(8),
    script:
        "../scripts/assemble_elastic.py"
