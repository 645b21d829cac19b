"""What each key of the project file means, for an editor's hints and for the manual.

The meaning is the string below the key's field. Pydantic can read those itself, but would do so at every import, which
costs each of Airflow's tasks a sixth of a second.
"""

import ast
import inspect
from functools import cache
from itertools import pairwise

from impact_ops.models.settings.base import Settings


@cache
def descriptions(block: type[Settings]) -> dict[str, str]:
    """Returns the meaning of each key of `block` that has one, inherited keys included."""
    by_field: dict[str, str] = {}
    for base in reversed([base for base in block.__mro__ if issubclass(base, Settings)]):
        [definition] = ast.parse(inspect.getsource(base)).body
        for field, below in pairwise(ast.iter_child_nodes(definition)):
            match field, below:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                    by_field[name] = " ".join(text.split())
    return {field.alias or name: by_field[name] for name, field in block.model_fields.items() if name in by_field}
