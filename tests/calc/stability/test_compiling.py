"""The cache of compiled code, tried on a kernel that is quick to compile."""

import importlib.util
import shutil
import sys
from contextvars import copy_context

import pytest

from railground.calc.stability.compiling import on_compiling
from railground.plugin.session import Session

SOURCE = """
from railground.calc.stability.compiling import kernel

@kernel
def twice(x):
    return 2 * x
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Import the kernel afresh, as a new process would."""
    import numba

    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    (tmp_path / "small.py").write_text(SOURCE)

    def load():
        spec = importlib.util.spec_from_file_location("small", tmp_path / "small.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "small", module)
        spec.loader.exec_module(module)
        return module.twice

    return load


def compilations(twice):
    said = []

    def run():
        on_compiling.set(lambda: said.append(True))
        assert (twice(2.0), twice(4.0)) == (4.0, 8.0)

    copy_context().run(run)
    return len(said)


def test_only_the_first_run_compiles(load):
    assert [compilations(load()) for _ in range(2)] == [1, 0]


def test_a_damaged_cache_is_made_again(load, tmp_path):
    compilations(load())
    next(tmp_path.glob("__pycache__/*.nbi")).write_bytes(b"")
    assert [compilations(load()) for _ in range(2)] == [1, 0]


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere the user's cache folder is not named by a variable.")
@pytest.mark.parametrize(("own_folder", "expected"), [("cache", [1, 0]), ("__pycache__/cache", [1, 1])])
def test_a_read_only_install_uses_the_users_cache_or_none(load, tmp_path, monkeypatch, own_folder, expected):
    (tmp_path / "__pycache__").touch()  # A file in the folder's place stops even root.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / own_folder))
    assert [compilations(load()) for _ in range(2)] == expected


def test_progress_says_once_that_it_is_compiling(load, tmp_path):
    said = []
    with Session("en", lambda doing, *_: said.append(doing)):
        load()(1.0)
        shutil.rmtree(tmp_path / "__pycache__")
        load()(1.0)
    assert [doing.split()[0] for doing in said] == ["Compiling"]
