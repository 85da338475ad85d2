"""Controls above a picture, for the notebooks. It is offered as `study.explore`."""

import io
from collections.abc import Callable
from typing import Any

import ipywidgets
import matplotlib.pyplot as plt
from IPython.display import display
from matplotlib.figure import Figure


def explore(draw: Callable[..., Figure], **controls: Any) -> None:
    """Show controls above a picture that `draw` redraws from their values. Without a kernel, the first one stays."""
    picture = ipywidgets.Image(
        format="png", layout={"max_width": "100%", "object_fit": "contain", "align_self": "flex-start"}
    )

    def redraw(_: object = None) -> None:
        figure, png = draw(**{name: control.value for name, control in controls.items()}), io.BytesIO()
        figure.savefig(png, format="png")
        plt.close(figure)
        picture.value = png.getvalue()

    redraw()
    for name, control in controls.items():
        control.description = name
        if control.has_trait("continuous_update"):
            control.continuous_update = False
        control.observe(redraw, "value")
    panel = ipywidgets.VBox([ipywidgets.HBox(list(controls.values())), picture])
    still = {"text/plain": f"Explorer: {', '.join(controls)}", "image/png": bytes(picture.value)}
    display(panel._repr_mimebundle_() | still, raw=True)
