"""Execute a notebook in a fresh kernel, which the reader's own settings do not reach."""

import asyncio
import os
import re
import tempfile
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from ..errors import InputError

COLOUR = re.compile(r"\x1b\[[0-9;]*m")
WIDGET = "application/vnd.jupyter.widget-view+json"


class _Runner(NotebookClient):
    """Runs a notebook in this Python, whatever kernels are installed."""

    def create_kernel_manager(self) -> Any:
        self.km = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if self.km.has_trait("transport_encryption") and zmq.has("curve"):  # newer kernels warn without it
            self.km.transport_encryption = "auto"
        return self.km

    def output(self, outs: list, msg: dict, display_id: str | None, cell_index: int) -> Any:
        msg["content"].get("data", {}).pop(WIDGET, None)  # it dies with this kernel; its still picture stays
        return super().output(outs, msg, display_id, cell_index)

    async def run_cells(self, folder: Path, environment: dict[str, str]) -> None:
        """As nbclient's own loop, which takes over Ctrl-C and then reports a dead kernel."""
        manager = self.create_kernel_manager()
        self.reset_execution_trackers()
        try:
            await self.async_start_new_kernel(cwd=str(folder), env=environment)
            client = await self.async_start_new_kernel_client()
            about: Any = await self.async_wait_for_reply(client.kernel_info())
            self.nb.metadata["language_info"] = about["content"]["language_info"]
            for index, cell in enumerate(self.nb.cells):
                await self.async_execute_cell(cell, index, execution_count=self.code_cells_executed + 1)
        except DeadKernelError:
            if (task := asyncio.current_task()) and task.cancelling():  # by Ctrl-C
                raise asyncio.CancelledError from None
            raise
        finally:
            if self.kc is not None:
                self.kc.stop_channels()
            if manager.has_kernel:
                await manager.shutdown_kernel(now=True)


def _environment(settings: Path) -> dict[str, str]:
    """The reader's environment, with an empty folder in place of their settings for IPython and matplotlib."""
    (settings / "matplotlibrc").touch()
    return os.environ | {
        "IPYTHONDIR": str(settings),
        "PYTHONSTARTUP": "",  # IPython runs this file too
        "MATPLOTLIBRC": str(settings),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # any other leaves the notebook without pictures
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or an older ipykernel prints a notice for debuggers
    }


async def execute(notebook: Any, name: str, folder: Path, variables: dict[str, str]) -> None:
    """Fill in the notebook's outputs, working in `folder` with more environment `variables`."""
    runner = _Runner(notebook, record_timing=False, store_widget_state=False, coalesce_streams=True, timeout=None)
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as settings:
            await runner.run_cells(folder, _environment(Path(settings)) | variables)
    except CellExecutionError as error:
        explained = error.ename == "InputError" or "differs from the stored study" in error.evalue
        raise InputError(f"{name}: {error.evalue if explained else COLOUR.sub('', str(error))}") from None
    except DeadKernelError:
        raise InputError(f"{name}: the kernel died, perhaps for lack of memory.") from None
