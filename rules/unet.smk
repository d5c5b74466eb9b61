# The U-Net.

paper_size = settings.unet.size == "paper"

networks["unet"] = dict(
    taught_by=[],
    reads=[importing.receipt],
    held_bytes=3e9 if paper_size else 0,
    epoch_seconds=300 if paper_size else 3,
    samples_per_second=200 if paper_size else 6e4,
)
