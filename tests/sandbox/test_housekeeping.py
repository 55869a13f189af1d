"""What a sandbox leaves open, running or on disk."""

import os
import sys
import time

import psutil
import pytest

from grader.sandbox.inside import confine
from grader.sandbox.scratch import Scratch
from tests.support import failure

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks into /proc")


def test_a_kernel_without_landlock_may_have_any_name(monkeypatch):
    from landlock import plumbing

    monkeypatch.setattr("platform.release", lambda: "6.1.85+")
    monkeypatch.setattr("ctypes.get_errno", lambda: 38)
    plumbing.landlock_abi_version.cache_clear()
    assert confine.landlock_rules([], [], None) is None


@pytest.mark.parametrize("opener", ["tempfile.TemporaryFile()", "open(f'hidden/{len(kept)}', 'wb')"])
def test_files_that_no_listing_shows_count_towards_the_limit(brisk_toy, opener):
    result = brisk_toy.changed(f"""
        import os, tempfile, time
        def modes(n):
            kept = [os.mkdir("hidden", 0o300)]
            while len(kept) < 26:
                kept.append({opener})
                kept[-1].write(bytes(7 << 20))
                time.sleep(0.002)
        """)
    assert "more than 64 MB" in failure(result, "modes").reason


def test_a_folder_that_its_owner_cannot_list_is_measured_and_removed():
    scratch = Scratch({})
    (hidden := scratch.path / "a").mkdir()
    with (hidden / "big").open("wb") as file:
        file.truncate(65 << 20)
    hidden.chmod(0o300)
    assert scratch.overflowing(0) and hidden.stat().st_mode & 0o700 == 0o700
    hidden.chmod(0)
    scratch.remove()
    assert not scratch.path.exists()


def test_a_file_can_be_renamed_into_another_folder(shared_toy):
    source = "import os\nos.mkdir('a'), os.mkdir('b'), open('a/x', 'w').close()\nos.rename('a/x', 'b/x')"
    assert shared_toy.changed(source).notes == ()


@pytest.mark.skipif(sys.platform != "linux" or os.getuid() != 0, reason="only root changes user")
def test_as_another_user_it_holds_no_folder_open_and_can_still_import(toy, monkeypatch):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nimports: [pysat.solvers]")
    assert toy.changed("").score == 10
    monkeypatch.setenv("SATGRADE_WITHOUT", "landlock")
    result = toy.changed("""
        import decimal, os, xml.dom.minidom, pysat.examples
        assert not [fd for fd in range(64) if os.path.isdir(f"/proc/self/fd/{fd}")]
        for fd in range(64):
            try:
                assert os.fstat(fd).st_mode >> 12 != 4
            except OSError:
                pass
        def tally(numbers): return []
        """)
    assert (result.isolation, result.score) == ("seccomp+user+rlimits", 6)
    assert not [note for note in result.notes if "skipped" in note]


@pytest.mark.parametrize("without", ["", "fork"])
def test_a_looping_worker_ends_when_the_grader_is_killed(toy, tmp_path, without):
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 600")
    (tmp_path / "stats.py").write_text("open('begun', 'w').close()\nsum(range(10**13))")
    command = [sys.executable, "-m", "grader", "grade", tmp_path / "stats.py", "--course", toy.root]
    with psutil.Popen(
        command, env=os.environ | {"SATGRADE_WITHOUT": without, "TMPDIR": str(tmp_path)}
    ) as grader:
        while grader.poll() is None and not list(tmp_path.glob("satgrade-*/begun")):
            time.sleep(0.02)
        started = grader.children(recursive=True)
        grader.kill()
    alive, deadline = started, time.monotonic() + 20
    while alive and time.monotonic() < deadline:
        alive = [p for p in psutil.wait_procs(alive, 0.1)[1] if p.status() != psutil.STATUS_ZOMBIE]
    for each in alive:
        each.kill()
    assert started and not alive
