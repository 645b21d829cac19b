"""The base of every typed block of settings, and plain words for what is wrong with one."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from impact_ops.errors import InputError, suggestion


class Settings(BaseModel):
    """Frozen settings that answer an unknown key with the nearest right spelling."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, hide_input_in_errors=True, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in given:
                if key not in known:
                    raise ValueError(f"unknown key {key!r}. {suggestion(key, known)}")
        return given

    @classmethod
    def parse(cls, given: Any, place: str = "") -> Self:
        """Validates a mapping; `place` says where it stands, for the message of the InputError."""
        try:
            return cls.model_validate({} if given is None else given)
        except ValidationError as error:
            raise InputError("\n".join(_explain(problem, place) for problem in error.errors())) from None


def _explain(problem: Mapping[str, Any], place: str) -> str:
    path = place + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in problem["loc"])
    message = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "literal_error":
        choices = problem["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        message = f"{problem['input']!r} is not allowed. {suggestion(problem['input'], choices)}"
    elif problem["type"] == "missing":
        message = "is required. Add it."
    return f"{path.lstrip('.')}: {message}" if path else message
