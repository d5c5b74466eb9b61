# The networks all take the same steps: train, score at wells left out, predict, and seal.

# Each network's own file enters here the receipts that its training needs (`taught_by`), those
# that a slab's prediction needs (`reads`), and what it costs on one core.
networks = {}


include: "mdn.smk"
include: "dnn.smk"
include: "unet.smk"


TORCH_BYTES = 600e6
tied_wells = sum(well.tie for well in training_wells)
learning_receipts = training_elastic.receipts()

for network, needs in networks.items():
    wanted = network in settings.methods and bool(slabs)
    section = getattr(settings, network)
    # A blind well is better evidence than wells left out, and costs no training.
    folds = min(section.folds, tied_wells) if tied_wells > 1 and not blind_wells else 0
    keys = {"method": network, network: section.model_dump(exclude={"folds"})}
    teachers = (
        fitting_background.receipts() + cataloguing.receipts() + needs["taught_by"]
    )
    training_bytes = (
        TORCH_BYTES + needs["held_bytes"] + at_wells["held_bytes"] + catalog_bytes
    )
    training_seconds = section.epochs * needs["epoch_seconds"] + at_wells["seconds"]

    training_network = plan.stage(
        f"train_{network}", keys, wanted=wanted, script="train_network"
    )
    validating_network = plan.stage(
        f"validate_{network}",
        keys | {"folds": folds},
        wanted=wanted,
        script="validate_network",
        fold=range(folds),
    )
    predicting = plan.stage(
        f"predict_{network}",
        {"method": network},
        wanted=wanted,
        script="predict_network",
        slab=slabs,
    )
    sealing_network = plan.stage(
        f"seal_{network}", {"method": network}, wanted=wanted, script="seal_network"
    )
    sealed[network] = sealing_network
    learning_receipts += training_network.receipts()

    rule:
        """Train a network."""
        name:
            training_network.name
        input:
            teachers,
        output:
            training_network.receipt,
        log:
            training_network.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(training_bytes, training_seconds),
        params:
            job=training_network.spec,
        script:
            "../scripts/train_network.py"

    rule:
        """Train again without some wells, and score those."""
        name:
            validating_network.name
        input:
            teachers,
        output:
            validating_network.receipt,
        log:
            validating_network.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(training_bytes, training_seconds),
        params:
            job=validating_network.spec,
        script:
            "../scripts/validate_network.py"

    rule:
        """Predict a slab."""
        name:
            predicting.name
        input:
            training_network.receipts(),
            needs["reads"],
            spreading.receipt,
        output:
            predicting.receipt,
        log:
            predicting.log,
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(
                TORCH_BYTES + needs["held_bytes"] + 30 * map_bytes,
                slab_bytes / 4 / needs["samples_per_second"],
            ),
        params:
            job=predicting.spec,
        script:
            "../scripts/predict_network.py"

    rule:
        """Check that every slab is there, and let the store open."""
        name:
            sealing_network.name
        input:
            predicting.receipts(),
        output:
            sealing_network.receipt,
        log:
            sealing_network.log,
        localrule: True
        conda:
            "../envs/rockcube.yaml"
        threads: 1
        resources:
            **resources(30 * map_bytes),
        params:
            job=sealing_network.spec,
        script:
            "../scripts/seal_network.py"
