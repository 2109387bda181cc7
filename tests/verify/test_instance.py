import numpy as np
import pytest

from dlaudit.certificates import LastCalls
from dlaudit.instance import InstanceFile

SAMPLERS = {
    "return int(rng.integers(0, 1))": True,
    "return np.random.default_rng(0).integers(2, size=n)": True,
    "return {1, 2}": True,
    "return 2**5000": True,
    "return int(rng.integers(4))": False,
    "row[:] = rng.integers(2, size=n); return row": False,
}


@pytest.mark.parametrize("body", SAMPLERS)
def test_samples_that_were_all_the_same_are_noted(tmp_path, body):
    path = tmp_path / "instance.py"
    path.write_text(f"import numpy as np\nn, f = 8, bool\nrow = [0] * n\ndef sample(rng): {body}")
    file, rng = InstanceFile(path, "dl"), np.random.default_rng(0)
    for _ in range(20):
        file.sample(rng)
    assert any("all 20 samples were the same" in note for note in file.notes) == SAMPLERS[body]


def test_of_very_wide_strings_few_are_kept_and_the_rest_are_asked_again():
    asked = []
    latest = LastCalls(lambda x: asked.append(x) or x % 2, "dl", 2**28)
    for x in range(10):
        latest(x)
    assert (latest.recall(9), latest.recall(0), asked[10:]) == (True, False, [0])
