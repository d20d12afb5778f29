"""Files like those that people bring. expected.json gives the right answer for each."""

import json
import shlex

import numpy as np
import pytest

from randscope.cli.main import main
from support import DATA

FOLDER = DATA / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def command(name, case, capsys):
    status = main([name, "--json", "-i", str(FOLDER / case["file"]), *shlex.split(case["flags"])])
    printed = capsys.readouterr()
    return json.loads(printed.out) if status == 0 else printed.err


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_it_is_read_as_what_it_is_and_gets_its_first_finding(case, capsys):
    read, report = command("read", case, capsys), command("test", case, capsys)
    if case["asks"]:
        assert "--column" in read and read == report
        return
    assert read["kind"] == report["kind"] == (case["kind"] or read["kind"])
    if "count" in case:
        assert read["count"] == case["count"]
        if case["kind"] == "symbols":
            assert read["first"] == case["first"]
        else:  # a workbook keeps 15 or 16 digits
            np.testing.assert_allclose(read["first"], case["first"], rtol=1e-14)
    assert [finding["id"] for finding in report["findings"]] == [case["finding"]] * bool(
        case["finding"]
    )
    if not case["finding"]:
        assert command("fit", case, capsys)["p_value"] > 1e-3
