"""Execute a notebook in a fresh kernel, which the reader's own settings do not reach."""

import asyncio
import logging
import os
import re
import sys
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
_SILENT = logging.Logger("nbclient", logging.CRITICAL)  # it logs the failures that it also raises


class _NoStart(Exception):
    """The kernel died, or never answered, before the first cell."""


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

    async def run_cells(self, **launch: Any) -> None:
        """As nbclient's own loop, which takes over Ctrl-C and then reports a dead kernel."""
        manager = self.create_kernel_manager()
        self.reset_execution_trackers()
        try:
            try:
                await self.async_start_new_kernel(**launch)
                client = await self.async_start_new_kernel_client()
            except RuntimeError:
                raise _NoStart from None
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


def _one_line(error: CellExecutionError) -> bool:
    """Whether the error's own message says enough, without its traceback."""
    of_the_system = error.evalue.startswith(("[Errno", "[WinError"))
    return error.ename == "InputError" or of_the_system or "differs from the stored study" in error.evalue


def _last_words(log: Path) -> str:
    lines = COLOUR.sub("", log.read_text(encoding="utf-8", errors="replace")).strip().splitlines()
    return f" It last said: {lines[-1].strip()}" if lines else ""


async def execute(notebook: Any, name: str, folder: Path, variables: dict[str, str]) -> None:
    """Fill in the notebook's outputs, working in `folder` with more environment `variables`."""
    options: dict[str, Any] = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
    runner = _Runner(notebook, timeout=None, startup_timeout=300, log=_SILENT, **options)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as settings:
        log = Path(settings, "kernel.log")
        try:
            with log.open("wb") as stream:
                await runner.run_cells(cwd=str(folder), env=_environment(Path(settings)) | variables, stderr=stream)
        except CellExecutionError as error:
            raise InputError(f"{name}: {error.evalue if _one_line(error) else COLOUR.sub('', str(error))}") from None
        except _NoStart:
            advice = f"To see more, run: {sys.executable} -m ipykernel_launcher"
            raise InputError(f"{name}: the kernel did not start.{_last_words(log)}\n{advice}") from None
        except DeadKernelError:
            raise InputError(f"{name}: the kernel died, perhaps for lack of memory.{_last_words(log)}") from None
