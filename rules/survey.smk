# From SEG-Y to the store of angle gathers.

from rockcube.config.catalog import Catalog
from rockcube.workflow.resources import Needs

survey, SURVEY = plan.survey, undated(plan.survey_file)
catalog = settings.catalog or Catalog()
needs = Needs(settings, survey, catalog.pseudowells)
# A trial on the fences reads the traces at the wells alone, and so has no slabs.
slabs = range(0 if settings.trial.fences else survey.slabs)

# The inputs of a rule that reads gathers from SEG-Y, before their conditioning.
recorded = dict(
    survey=SURVEY,
    segy=files(settings.seismic),
    velocity="cache/velocity.npz" if survey.offsets else [],
    velocity_files=files(settings.velocity) if survey.offsets else [],
)

has_gathers = not settings.has_impedances()
results += [whole("gathers.zarr")] if slabs and has_gathers else []
results += ["cache/velocity.npz"] if settings.velocity else []


rule read_velocity:
    """Index the velocity volume, or read its table."""
    input:
        audit("read_velocity"),
        survey=SURVEY,
        files=files(settings.velocity),
    output:
        velocity="cache/velocity.npz",
    log:
        "logs/read_velocity.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(cubes=1),
    params:
        velocity=keys["velocity"],
        seismic=keys["seismic"],
    script:
        "../scripts/read_velocity.py"


rule import_slab:
    """Copy a slab of inlines to Zarr, from offset to angle if need be."""
    input:
        audit("import_slab"),
        **recorded,
    output:
        gathers=slab_of("gathers.zarr"),
    log:
        "logs/import_slab/{slab}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs.gathers(),
    script:
        "../scripts/import_slab.py"


rule seal_gathers:
    """Check that every slab is there, and let the store open."""
    input:
        audit("seal_gathers"),
        survey=SURVEY,
        slabs=slabs_of("gathers.zarr", slabs),
    output:
        store=whole("gathers.zarr"),
    log:
        "logs/seal_gathers.log",
    priority: AWAITED
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(),
    params:
        variables={"amplitude": {}},
        axes=["angle", "vertical"],
    script:
        "../scripts/finalize_store.py"
