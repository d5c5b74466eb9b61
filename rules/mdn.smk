# The mixture density network. It reads another method's result, and not the gathers.

on_impedances = settings.mdn.inputs == "impedances"

networks["mdn"] = dict(
    taught_by=(training_elastic if on_impedances else tuning).receipts(),
    reads=[(assembling_elastic if on_impedances else assembling).receipt],
    held_bytes=0,
    epoch_seconds=1 + 5 * iterates,
    samples_per_second=2e5,
)
