"""The excluded regions of a plot: every bound that names only the plot's axes, evaluated over its plane."""

from collections.abc import Mapping

import numpy as np

from zncat.evaluate.arrays import Array, Arrays
from zncat.evaluate.scores import score
from zncat.output.axes import Axis
from zncat.physics.observables import ASSUMPTIONS
from zncat.result import Result, view


def excluded_regions(result: Result, plane: Mapping[Axis, Array], models: set[str]) -> dict[str, Array]:
    """For each such bound of the plotted models, where on the grid it fails."""
    table, shape = view(result), next(iter(plane.values())).shape
    if table.bounds is None:
        return {}
    size, names = int(np.prod(shape)), {axis.quantity.name for axis in plane}
    logs = {axis.quantity.name: grid.ravel() for axis, grid in plane.items() if axis.logarithmic}
    ratios = {axis.quantity.name: (grid.ravel(), np.ones(size)) for axis, grid in plane.items() if not axis.logarithmic}
    columns = Arrays(size, table.bounds.values, logs, ratios, {"stable": np.zeros(size, dtype=bool)})
    layouts = [layout for layout in table.layouts if layout.name in models or not models]
    applying = {b.id: b for layout in layouts for b in table.bounds.for_model(layout, result.provenance["without"])}
    in_plane = (bound for bound in applying.values() if bound.names - ASSUMPTIONS.keys() <= names)
    regions = {bound.id: (score(bound, columns) < 0).reshape(shape) for bound in in_plane}
    return {name: region for name, region in regions.items() if region.any()}
