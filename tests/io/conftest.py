import pytest


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a scratch file: ``file("a,b\\n", "edges.csv")``."""

    def write(content, name="input.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
