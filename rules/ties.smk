# Where the wells meet the seismic: the ties and the background.

from rockcube.formats.files import safe_name
from rockcube.quantities import CURVES

from_velocity = settings.background.source == "velocity"
background_files = files(
    settings.background, settings.velocity if from_velocity else None
)
contacts_from = (
    settings.reservoir_keys() if settings.background.follow_contacts else None
)

# The inputs of a rule that works on the gathers around the wells.
at_wells = dict(
    **seismic,
    tie="cache/tie.npz",
    background_model="cache/background_model.npz",
    background_files=background_files,
)

# The inputs and the settings of a rule that fits all that again without some of the wells.
leaving_out = dict(
    **at_wells,
    rock_physics="rock_physics.json",
    boreholes="cache/completed_boreholes.npz",
    petrophysics="cache/petrophysics.npz",
)
refitting = dict(
    tie=keys["tie"],
    rock_physics=keys["rock_physics"] or {},
    smoothing=settings.background.smoothing,
)

# The logs of the training wells and of the blind ones as they were used, and what goes with them.
used_logs = dict(
    completed=["cache/completed_boreholes.npz", "cache/blind_boreholes.npz"],
    petrophysics=["cache/petrophysics.npz", "cache/blind_petrophysics.npz"],
)

results += ["cache/tie.npz", "cache/blind_wells.npz"]
results += [whole("background.zarr")] if slabs else []


rule tie_wells:
    """Find the wavelet, the amplitude scale, the noise and each well's shift."""
    input:
        audit("tie_wells"),
        **seismic,
        boreholes="cache/completed_boreholes.npz",
        wavelet=files(settings.wavelet),
    output:
        tie="cache/tie.npz",
    log:
        "logs/tie_wells.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        wavelet=keys["wavelet"],
        tie=keys["tie"],
    script:
        "../scripts/tie_wells.py"


rule tie_blind_wells:
    """Tie the blind wells, and write every well's tied logs and time-depth table."""
    input:
        audit("tie_blind_wells"),
        **seismic,
        tie="cache/tie.npz",
        rock_physics="rock_physics.json",
        training="cache/boreholes.npz",
        petrophysics="cache/petrophysics.npz",
        wells=files(blind_wells, settings.tops),
    output:
        blind="cache/blind_wells.npz",
        boreholes="cache/blind_boreholes.npz",
        petrophysics="cache/blind_petrophysics.npz",
        tables=[
            f"wells/{safe_name(well.name)}.csv"
            for well in settings.wells
            if well.tie or well.blind
        ],
        time_depth=[
            f"wells/time_depth/{safe_name(well.name)}.csv"
            for well in settings.wells
            if well.tie or well.blind
        ],
    log:
        "logs/tie_blind_wells.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **needs.wells(),
    params:
        **interpreting,
        wells=[well for well in keys["wells"] if well["blind"]],
        training=[well for well in keys["wells"] if not well["blind"]],
        tie=keys["tie"],
    script:
        "../scripts/tie_blind_wells.py"


rule fit_background:
    """Index the background volumes, or smooth the logs and grid or track the horizons."""
    input:
        audit("fit_background"),
        survey=SURVEY,
        segy=seismic["segy"],
        tie="cache/tie.npz",
        files=background_files,
        surfaces=files(contacts_from),
        velocity="cache/velocity.npz" if from_velocity or survey.offsets else [],
        velocity_files=seismic["velocity_files"],
    output:
        background_model="cache/background_model.npz",
    log:
        "logs/fit_background.log",
    priority: AWAITED
    conda:
        ENVIRONMENT
    resources:
        **needs.maps(100, cubes=6),
    params:
        background=keys["background"],
        seismic=keys["seismic"],
        reservoir=contacts_from and contacts_from.model_dump(mode="json"),
    script:
        "../scripts/fit_background.py"


rule write_background:
    """Evaluate the background over a slab."""
    input:
        audit("write_background"),
        survey=SURVEY,
        background_model="cache/background_model.npz",
        files=background_files,
    output:
        background=slab_of("background.zarr"),
    log:
        "logs/write_background/{slab}.log",
    priority: UNDER_WAY
    conda:
        ENVIRONMENT
    resources:
        **needs.inlines(6),
    script:
        "../scripts/write_background.py"


# Check that every slab is there, and let the store open.
use rule seal_gathers as seal_background with:
    input:
        audit("seal_background"),
        survey=SURVEY,
        slabs=slabs_of("background.zarr", slabs),
    output:
        store=whole("background.zarr"),
    log:
        "logs/seal_background.log",
    params:
        variables={name: {} for name in CURVES},
        axes=["vertical"],
