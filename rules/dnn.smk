# The dense networks on seismic attributes.

networks["dnn"] = dict(
    taught_by=[],
    reads=[importing.receipt],
    held_bytes=8e6 * min(settings.dnn.epochs, 100),
    epoch_seconds=0.5 * len(settings.dnn.targets) * (9 if settings.dnn.search else 1),
    samples_per_second=3e5,
)
