import re

import pytest


@pytest.mark.parametrize("page", ["python.md", "own-policy.md", "gymnasium.md"])
def test_examples_of_the_manual_run(checkout, page):
    text = (checkout / "docs" / page).read_text(encoding="utf-8")
    examples = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert examples
    for example in examples:
        exec(compile(example, page, "exec"), {})
