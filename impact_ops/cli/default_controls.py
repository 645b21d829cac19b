"""Which of a file's series `analyze` takes as controls when the call names none."""

from collections.abc import Sequence
from typing import Any

from impact_ops.cli.file_series import FileSeries
from impact_ops.errors import InputError, listing
from impact_ops.models.data.frames import as_time
from impact_ops.models.data.same_subject import jumping_with, same_subject

# So many series that jump together are taken for markets that share a holiday or the weather. Leaving them out would
# keep only the controls that rose least, and so make an effect.
_FEWEST_MARKETS = 4


def unaffected(data: FileSeries, treated: Sequence[str], names: list[str], start: Any, end: Any) -> list[str]:
    """Returns `names` without the series that the campaign seems to have moved too. Where that is open, it asks."""
    frame, notes = data.frame([*treated, *names]).sort_index(), data.table.notes
    if metrics := same_subject(frame, treated, names):
        notes.append(
            f"Left out {listing(map(repr, metrics))}: metrics of the same thing as the response. The campaign moves "
            "them too, so as controls they would hide its effect. --control overrules this."
        )
        names = [name for name in names if name not in metrics]
    if end is not None:
        frame = frame[frame.index <= as_time(end, frame.index, "end", inclusive_end=True)]
    before = int((frame.index < as_time(start, frame.index, "start")).sum())
    jumped = jumping_with(frame[list(treated)].sum(axis=1, skipna=False), frame[names], before)
    if not jumped:
        return names
    found = f"{listing(map(repr, jumped))} jumped at the start, as the response did"
    if len(jumped) >= _FEWEST_MARKETS:
        notes.append(f"{found}. If the campaign moved them, they hide its effect: list each --control.")
        return names
    if 2 * len(jumped) >= len(names):
        raise InputError(
            f"{found}. If the campaign moved them, as controls they would hide its effect. Name the series that it "
            "cannot have moved with --control, or add --no-controls."
        )
    notes.append(f"{found}, and the others did not, so they are no controls. --control overrules this.")
    return [name for name in names if name not in jumped]
