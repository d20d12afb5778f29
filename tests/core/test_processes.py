import subprocess

import pytest

from randscope.core import processes


@pytest.mark.parametrize(("folder", "shadows"), [("site-packages", False), ("app", True)])
def test_only_a_checkout_is_put_before_the_standard_library(tmp_path, monkeypatch, folder, shadows):
    """Old backports, such as enum34, install modules with the standard library's names."""
    (parent := tmp_path / folder).mkdir()
    (parent / "this.py").write_text("print('a backport')")
    monkeypatch.setattr(processes, "PACKAGE_PARENT", parent)
    printed, _ = processes.own_program("this", stdout=subprocess.PIPE).communicate()
    assert (b"a backport" in printed) == shadows
