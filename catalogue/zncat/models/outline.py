"""From a model to its layout: which columns its solutions have."""

from zncat.models.layout import Layout
from zncat.physics.observables import FACTS
from zncat.quantities.labels import MAX_N
from zncat.symmetry.model import GREEN_SCHWARZ, IMPOSED, Model
from zncat.symmetry.operators import has_power
from zncat.symmetry.solutions import solution_group


def layout_of(name: str, description: str, source: str, model: Model) -> Layout:
    facts = [name for name in FACTS if name != "level"] if model.decaying is not None else []
    has_level = model.treatment("gravity") == GREEN_SCHWARZ or (facts and model.treatment("gravity") == IMPOSED)
    group = solution_group(model)
    return Layout(
        name=name,
        description=description,
        source=source,
        r_symmetry=model.r_symmetry,
        fields=["theta", *(field.name for field in model.fields)],
        operators=[name if has_power(model, op) else f"{name}_allowed" for name, op in model.named],
        variant_fields=[field.name for field in model.fields if field.parity == "either"],
        facts=["level", *facts] if has_level else facts,
        last_order=group.exponent if 0 < group.exponent <= MAX_N else None,
        theta_order=group.order_of_charge(0),
    )
