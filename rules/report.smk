# The report's figures, drawn by a few jobs that each start as soon as their subject exists.
# A job's settings list its inputs, so that no section outlives the stage that it shows.

if settings.seismic:
    shown_at_wells = [
        tying,
        tying_blind,
        fitting_background,
        cataloguing,
        training,
        tuning,
    ]
    shown_in_volumes = [tying_blind, sealing_gathers, sealing_background]
    shown_in_volumes += [sealed[method] for method in methods]
    shown_in_volumes += [sealing_realizations, sealing_maps, matching, exporting_change]
    drawn_at_wells, drawn_in_volumes = (
        [receipt for stage in shown for receipt in stage.receipts()]
        for shown in (shown_at_wells, shown_in_volumes)
    )
    drawing_wells = plan.stage(
        "draw_wells", {"after": drawn_at_wells, "catalog": catalog}
    )
    drawing_volumes = plan.stage(
        "draw_volumes",
        {
            "after": drawn_in_volumes,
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

    drawn_in_learning = learning_receipts + tying_blind.receipts()
    drawing_learning = plan.stage(
        "draw_learning",
        {"after": drawn_in_learning},
        wanted=bool(learning_receipts),
    )

    rule draw_learning:
        """Training curves, chosen attributes and the MDN's densities."""
        input:
            drawn_in_learning,
        output:
            drawing_learning.receipt,
        log:
            drawing_learning.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(TORCH_BYTES + at_wells["held_bytes"]),
        params:
            job=drawing_learning.spec,
        script:
            "../scripts/draw_learning.py"


if settings.fwi:
    drawing_fwi = plan.stage("draw_fwi", survey=False)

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
