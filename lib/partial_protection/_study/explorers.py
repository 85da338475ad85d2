"""Controls above a picture, for the notebooks. It is offered as `study.explore`."""

import io
from collections.abc import Callable
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from IPython.display import DisplayHandle, display
from matplotlib.figure import Figure

_NOTE = "The controls work only while the notebook is running. Otherwise this picture is a still."
# JupyterLab puts an error where saved controls have lost their kernel. The note says it better.
_HIDE_DEAD_CONTROLS = ".jp-OutputArea:has(.explorer-note) .jp-OutputArea-output.jupyter-widgets { display: none }"


def explore(draw: Callable[..., Figure], **controls: Any) -> None:
    """Show controls above a picture that is redrawn from their values.

    The picture is an ordinary output, so a saved notebook keeps it. If a redrawing fails, its error takes the
    picture's place.

    Parameters
    ----------
    draw : callable
        Takes each control's value by its name, and returns a matplotlib figure.
    **controls : ipywidgets.ValueWidget
        Sliders, menus and the like. Each is labelled with its name.

    Examples
    --------
    >>> def draw(slope):
    ...     figure, ax = plt.subplots()
    ...     ax.plot([0, 1], [0, slope])
    ...     return figure
    >>> explore(draw, slope=ipywidgets.IntSlider(3))  # doctest: +SKIP
    """
    place = DisplayHandle()

    def values() -> dict[str, Any]:
        return {name: control.value for name, control in controls.items()}

    def redraw(_: object) -> None:
        try:
            shown = _picture(draw, values())
        except Exception as error:  # it would go to a log that the reader does not see
            asked = ", ".join(f"{name} = {value!r}" for name, value in values().items())
            shown = {"text/plain": f"No picture for {asked}.\n{type(error).__name__}: {error}"}
        place.update(shown, raw=True)

    first = _picture(draw, values())
    for name, control in controls.items():
        control.description = name
        if control.has_trait("continuous_update"):
            control.continuous_update = False
        control.observe(redraw, "value")
    panel = ipywidgets.HBox(list(controls.values()))
    display(panel._repr_mimebundle_() | {"text/plain": f"Controls: {', '.join(controls)}"}, raw=True)
    note = f'<style>{_HIDE_DEAD_CONTROLS}</style><small class="explorer-note">{_NOTE}</small>'
    display({"text/plain": _NOTE, "text/html": note}, raw=True)
    place.display(first, raw=True)


def _picture(draw: Callable[..., Figure], values: dict[str, Any]) -> dict[str, Any]:
    """The drawing as an output. Its figures are closed, also after an error, or a later cell would show them."""
    already_open, png = set(plt.get_fignums()), io.BytesIO()
    try:
        draw(**values).savefig(png, format="png")
    finally:
        for number in set(plt.get_fignums()) - already_open:
            plt.close(number)
    return {"text/plain": "The explorer's picture", "image/png": png.getvalue()}
