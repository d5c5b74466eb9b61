"""What Snakemake needs around the science: plans, receipts, locks and resources."""
