# The reservoir: zones and contacts, the non-linear model, and the volumes and prospects in it.

from rockcube.config.reservoir import Reservoir

has_reservoir = bool(slabs) and settings.reservoir_keys() is not None
reservoir_keys = settings.reservoir_keys() or Reservoir()
reservoir_variables = known_methods()["seis2rock"].variables(settings)

# The stage starts from Seis2Rock's result or, where impedances are given, from the MDN's.
ESTIMATES = f"{'seis2rock' if has_gathers else 'mdn'}/properties.zarr"
estimator = (
    INVERSIONS["seis2rock"]
    if has_gathers
    else dict(**INVERSIONS[None], network="mdn/model.npz")
)

if has_reservoir:
    results += [
        "reservoir/tables",
        "reservoir/fences",
        whole("reservoir/properties.zarr"),
    ]
    results += [
        f"reservoir/segy/{name}.sgy" for name in settings.exported(reservoir_variables)
    ]
    results += [whole("reservoir/realizations.zarr")] if realizations else []
    report_parts.append("cache/report/reservoir.json")


rule train_reservoir:
    """Find the zones, blocks and brackets, and learn their rock types from simulated traces."""
    input:
        audit("train_reservoir"),
        **at_wells,
        **estimator,
        rock_physics="rock_physics.json",
        surfaces=files(reservoir_keys, settings.background.horizons),
    output:
        prior="cache/reservoir/prior.npz",
    log:
        "logs/train_reservoir.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        reservoir=reservoir_keys.model_dump(mode="json"),
        horizons=dict(files=keys["background"]["horizons"]),
        classes=keys["facies"]["classes"],
    script:
        "../scripts/train_reservoir.py"


rule place_contacts:
    """Place the contacts by the seismic, krige the model to the logs, and draw the errors."""
    input:
        audit("place_contacts"),
        survey=SURVEY,
        tie="cache/tie.npz",
        prior="cache/reservoir/prior.npz",
        petrophysics="cache/petrophysics.npz",
        estimates=slabs_of(ESTIMATES, slabs),
        background=slabs_of("background.zarr", slabs),
    output:
        model="cache/reservoir/model.npz",
    log:
        "logs/place_contacts.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        uncertainty=keys["uncertainty"],
    script:
        "../scripts/place_contacts.py"


rule model_reservoir:
    """Write a slab of the model and of its maps, and sum it for every draw."""
    input:
        audit("model_reservoir"),
        survey=SURVEY,
        model="cache/reservoir/model.npz",
        estimates=slab_of(ESTIMATES),
        background=slab_of("background.zarr"),
    output:
        properties=slab_of("reservoir/properties.zarr"),
        maps=slab_of("reservoir/maps.zarr"),
        sums="cache/reservoir/sums/{slab}.npz",
    log:
        "logs/model_reservoir/{slab}.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.inlines(10),
    params:
        classes=keys["facies"]["classes"],
    script:
        "../scripts/model_reservoir.py"


rule realize_reservoir:
    """Draw the realizations of a slab."""
    input:
        audit("realize_reservoir"),
        survey=SURVEY,
        model="cache/reservoir/model.npz",
        estimates=slab_of(ESTIMATES),
        background=slab_of("background.zarr"),
    output:
        realizations=slab_of("reservoir/realizations.zarr"),
    log:
        "logs/realize_reservoir/{slab}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.inlines(realizations),
    params:
        uncertainty=keys["uncertainty"],
    script:
        "../scripts/realize_reservoir.py"


# Check that every slab is there, and let the store open.
use rule seal_gathers as seal_reservoir with:
    input:
        audit("seal_reservoir"),
        survey=SURVEY,
        slabs=slabs_of("reservoir/properties.zarr", slabs),
    output:
        store=whole("reservoir/properties.zarr"),
    log:
        "logs/seal_reservoir.log",
    params:
        variables=reservoir_variables,
        axes=["vertical"],


# Check that every slab is there, and let the store open.
use rule seal_gathers as seal_reservoir_maps with:
    input:
        audit("seal_reservoir_maps"),
        survey=SURVEY,
        slabs=slabs_of("reservoir/maps.zarr", slabs),
    output:
        store=whole("reservoir/maps.zarr"),
    log:
        "logs/seal_reservoir_maps.log",
    params:
        variables={name: {"units": "m"} for name in PAY_MAPS},
        axes=[],


# Check that every slab is there, and let the store open.
use rule seal_gathers as seal_reservoir_realizations with:
    input:
        audit("seal_reservoir_realizations"),
        survey=SURVEY,
        slabs=slabs_of("reservoir/realizations.zarr", slabs),
    output:
        store=whole("reservoir/realizations.zarr"),
    log:
        "logs/seal_reservoir_realizations.log",
    params:
        variables={name: {} for name in PETROPHYSICAL},
        axes=["vertical"],
        realizations=realizations,


rule sum_volumes:
    """Give the volumes, the contacts and the prospects, and score the model at the blind wells."""
    input:
        audit("sum_volumes"),
        **at_wells,
        blind="cache/blind_wells.npz",
        model="cache/reservoir/model.npz",
        prior="cache/reservoir/prior.npz",
        sums=expand("cache/reservoir/sums/{slab}.npz", slab=slabs),
        properties=whole("reservoir/properties.zarr"),
        maps=whole("reservoir/maps.zarr"),
    output:
        tables=directory("reservoir/tables"),
        grids=directory("reservoir/grids"),
        fences=directory("reservoir/fences"),
        footprints="cache/reservoir/footprints.npz",
    log:
        "logs/sum_volumes.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(100),
    script:
        "../scripts/sum_volumes.py"


rule draw_reservoir:
    """The map, the volumes and a section through the crest."""
    input:
        audit("draw_reservoir"),
        survey=SURVEY,
        tie="cache/tie.npz",
        blind="cache/blind_wells.npz",
        model="cache/reservoir/model.npz",
        footprints="cache/reservoir/footprints.npz",
        properties=whole("reservoir/properties.zarr"),
        maps=whole("reservoir/maps.zarr"),
    output:
        part="cache/report/reservoir.json",
    log:
        "logs/draw_reservoir.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(50),
    script:
        "../scripts/draw_reservoir.py"


ruleorder: sum_volumes > score_method
