# The report's figures, drawn by a few jobs that each start as soon as their subject exists.

drawing = []


def drawing_stage(name, after, keys=None, **options):
    """A job that draws a part of the report. It runs again when the list of its inputs changes."""
    stage = plan.stage(name, {"after": after, **(keys or {})}, **options)
    drawing.extend(name for _ in stage.jobs)
    return stage


def receipts_of(*stages):
    return [receipt for stage in stages for receipt in stage.receipts()]


if settings.seismic:
    drawn_at_wells = receipts_of(
        tying, tying_blind, fitting_background, cataloguing, training, tuning
    )
    drawn_in_volumes = receipts_of(
        tying_blind,
        sealing_gathers,
        sealing_background,
        *(sealed[method] for method in methods),
        sealing_realizations,
        sealing_maps,
        matching,
        exporting_change,
    )
    drawing_wells = drawing_stage("draw_wells", drawn_at_wells, {"catalog": catalog})
    drawing_volumes = drawing_stage(
        "draw_volumes",
        drawn_in_volumes,
        {
            "methods": methods,
            "realizations": uncertainty.realizations,
            "maps": has_maps,
        },
        wanted=bool(methods),
    )

    rule draw_wells:
        """The map, ties, rock physics, catalog, basis and tuning."""
        input:
            drawn_at_wells,
        output:
            drawing_wells.receipt,
        log:
            drawing_wells.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(30 * map_bytes),
        params:
            job=drawing_wells.spec,
        script:
            "../scripts/draw_wells.py"

    rule draw_volumes:
        """Sections, data residuals, realizations, pay maps and time lapse."""
        input:
            drawn_in_volumes,
        output:
            drawing_volumes.receipt,
        log:
            drawing_volumes.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(30 * map_bytes + 5 * inline_bytes, 3000 * inline_bytes / 50e6),
        params:
            job=drawing_volumes.spec,
        script:
            "../scripts/draw_volumes.py"


if settings.fwi:
    drawing_fwi = drawing_stage("draw_fwi", fwi_receipts, survey=False)

    rule draw_fwi:
        """The models, facies, shots and misfits of full-waveform inversion."""
        input:
            fwi_receipts,
        output:
            drawing_fwi.receipt,
        log:
            drawing_fwi.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(),
        params:
            job=drawing_fwi.spec,
        script:
            "../scripts/draw_fwi.py"
