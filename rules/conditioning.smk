# Conditioning, between the import and every method.

from rockcube.config.load import input_files

CORRECTIONS = "cache/conditioning/corrections.npz"
ANALYSIS = "cache/conditioning/analysis.npz"
switches = {step: on for step, on in keys["conditioning"].items() if step != "segy"}
given_zones = settings.reservoir_keys().zones if settings.reservoir_keys() else []
zone_horizons = [
    *settings.background.horizons,
    *(path for _, path in input_files(given_zones)),
]
zone_horizons = list(dict.fromkeys(zone_horizons)) if switches["balance"] else []

# The inputs of a rule that reads conditioned gathers: from SEG-Y, or its slab or all of a store.
# Where no step is needed, conditioned.zarr is not written, and `job.gathers` is gathers.zarr.
seismic = dict(**recorded, corrections=CORRECTIONS)
slab_of_gathers = dict(
    corrections=CORRECTIONS,
    gathers=slab_of("gathers.zarr"),
    conditioned=slab_of("conditioned.zarr"),
)
all_gathers = dict(
    corrections=CORRECTIONS,
    gathers=whole("gathers.zarr"),
    conditioned=slabs_of("conditioned.zarr", slabs),
    finalized="cache/conditioning/finalized.txt",
)

if has_gathers:
    results += [all_gathers["finalized"]] if slabs else []
    results += ["conditioned.sgy"] if slabs and settings.conditioning.segy else []
    report_parts += ["cache/report/conditioning.json"]
else:
    seismic = recorded


rule measure_conditioning:
    """Measure the gathers' flaws on a lattice, and choose their corrections."""
    input:
        audit("measure_conditioning"),
        **recorded,
        horizons=files(zone_horizons),
    output:
        analysis=ANALYSIS,
        corrections=CORRECTIONS,
    log:
        "logs/measure_conditioning.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.lattice(),
    params:
        conditioning=switches,
        zone=dict(horizons=[str(path) for path in zone_horizons]),
    script:
        "../scripts/measure_conditioning.py"


rule condition_slab:
    """Write a slab of conditioned gathers, unless no step is needed."""
    input:
        audit("condition_slab"),
        **seismic,
        gathers=slab_of("gathers.zarr"),
    output:
        conditioned=slab_of("conditioned.zarr"),
    log:
        "logs/condition_slab/{slab}.log",
    priority: UNDER_WAY
    conda:
        ENVIRONMENT
    resources:
        **needs.gathers(4),
    script:
        "../scripts/condition_slab.py"


rule finalize_conditioned:
    """Let the store open, or remove that of an earlier run if no step is needed now."""
    input:
        audit("finalize_conditioned"),
        survey=SURVEY,
        corrections=CORRECTIONS,
        conditioned=slabs_of("conditioned.zarr", slabs),
    output:
        finalized=all_gathers["finalized"],
    log:
        "logs/finalize_conditioned.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(),
    script:
        "../scripts/finalize_conditioned.py"


rule export_conditioned:
    """Write the gathers that the methods read as SEG-Y."""
    input:
        audit("export_conditioned"),
        **all_gathers,
        survey=SURVEY,
    output:
        segy="conditioned.sgy",
    log:
        "logs/export_conditioned.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(cubes=len(survey.angles)),
    script:
        "../scripts/export_conditioned.py"


rule draw_conditioning:
    """Gathers before and after, and the maps of moveout, gain and noise."""
    input:
        audit("draw_conditioning"),
        **recorded,
        analysis=ANALYSIS,
        tie="cache/tie.npz",
        blind="cache/blind_wells.npz",
    output:
        part="cache/report/conditioning.json",
    log:
        "logs/draw_conditioning.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    script:
        "../scripts/draw_conditioning.py"
