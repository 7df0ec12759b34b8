"""Which columns a search shows to people, and which it gives to programs."""

from collections.abc import Sequence

from zncat.models.layout import Layout
from zncat.quantities.columns import Column
from zncat.query.query import Query
from zncat.query.rows import Rows
from zncat.query.scope import Scope
from zncat.result import View


def drop_first(query: Query) -> list[str]:
    """What a narrow table does without, in turn. Of excluded rows, the reason matters most."""
    if query.status in ("excluded", "all"):
        return ["caveats", "mu_hat", "level", "lambda_eff", "operator", "margin", "deciding_bound"]
    return ["mu_hat", "deciding_bound", "level", "margin", "caveats", "operator", "lambda_eff"]


def headline(layout: Layout, query: Query) -> list[str]:
    """The few quantities that a table shows of a model."""
    has = layout.quantities
    if "theta_bar" in layout.observables:
        names = ["pq_dim_w", "pq_dim_k", "theta_bar"]
    elif "tau_x" in has:
        names = ["level", "operator", "operator_dim", "tau_x"]
    elif "m32" in has:
        names = ["y", "m32", "mu_hat", "lambda_eff"]
    else:
        names = ["order", *layout.operators[:3]]
    return [name for name in (["order", *names] if query.distinct else names) if name in has]


def view_of(scope: Scope, rows: Rows, chosen: Sequence[Column]) -> View:
    quantities, columns, index = scope.vocabulary
    sorted_by = rows.order.quantity.name
    layouts = [each.part.model.layout for each in rows.found if each.picks] or [p.model.layout for p in scope.parts]
    extra = [] if sorted_by in ("n", "model", "label", "class", "status") else [sorted_by]
    names = {layout.name: [*headline(layout, scope.query), *extra] for layout in layouts}

    def shown(own: Sequence[str]) -> list[Column]:
        return [index[name] for name in dict.fromkeys(("label", *own, "status", "margin", "deciding_bound", "caveats"))]

    return View(
        columns=chosen or columns,
        shown=chosen or shown([name for own in names.values() for name in own]),
        length=len(rows.window),
        fetch=rows.fetch,
        quantities=quantities,
        optional=[] if chosen else [index[k].key for k in drop_first(scope.query) if k != sorted_by],
        sections={} if chosen else {model: shown(own) for model, own in names.items()},
        bounds=scope.bounds,
        layouts=[part.model.layout for part in scope.parts],
        fetch_batches=rows.batches,
        worded=True,
    )
