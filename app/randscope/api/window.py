"""Opens the window from Python. It has a process of its own, so a notebook stays free."""

import io
import json
import subprocess
import threading
from dataclasses import replace

import numpy as np

from randscope.core.errors import InputError
from randscope.core.processes import own_program
from randscope.core.system import display_problem, library_problem
from randscope.data.dataset import Dataset
from randscope.scenes.preferences import keep_data
from randscope.scenes.recipes import command_words
from randscope.scenes.scene import Scene
from randscope.streams.sources import Sources
from randscope.streams.subject import Subject


def open_window_on(scene: Scene, sources: Sources) -> None:
    if problem := display_problem() or library_problem(window=True):
        raise InputError(problem)
    dataset = sources.dataset(scene.subject)
    assert dataset
    words = command_words(replace(scene, subject=in_a_file(scene.subject, dataset)))
    window = own_program(
        "randscope",
        *words,
        stdin=subprocess.DEVNULL,
        start_new_session=True,  # interrupting a notebook must not close it
    )
    threading.Thread(target=window.wait, daemon=True).start()


def in_a_file(subject: Subject, dataset: Dataset) -> Subject:
    """The same subject, with a file that reads as `dataset`."""
    if dataset.path:
        return replace(subject, input=dataset.path)
    values, width = dataset.values, dataset.table.origin.width
    if values.ndim == 1 and width > 1 and not len(values) % width:
        values = values.reshape(-1, width)
    reading = f"values={dataset.kind}"
    if dataset.tally is not None:
        rows = [{"value": value, "count": count} for value, count in values.tolist()]
        path = keep_data(json.dumps(rows).encode(), "json")
    elif dataset.labels:
        path = keep_data(json.dumps(values.tolist()).encode(), "json")
        reading += ",format=json"
    else:
        np.save(content := io.BytesIO(), values)
        path = keep_data(content.getvalue(), "npy")
        reading += ",column=all" + (
            ",range={}..{}".format(*bounds) if (bounds := dataset.meaning.bounds) else ""
        )
    return replace(subject, input=path, reading=reading).checked()
