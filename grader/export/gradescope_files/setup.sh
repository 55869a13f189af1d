#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. The system's own Python is left as it is.
set -euo pipefail
umask 022

source=$(cd "$(dirname "$0")" && pwd)
[ -f "$source/settings.json" ] || source=/autograder/source
# Outside the source folder, which is closed to the user that students' code may run as.
home=$(dirname "$source")/satgrade-python
version=$(cat "$source/python-version")
mkdir -p "$home"

install_packages() {
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

# Ubuntu 22.04's python3.11 is a release candidate, so it does not count.
is_wanted() {
  "$1" -c "import ensurepip, sys; v = sys.version_info
sys.exit('%d.%d' % v[:2] != '$version' or v.releaselevel != 'final')" 2>/dev/null
}

from_the_image() {
  for python in "python$version" python3; do is_wanted "$python" && return; done
  return 1
}

from_uv() {
  python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip || return
  python3 -m pip install -q --target "$home/uv" uv==0.13.8 || return
  "$home/uv/bin/uv" python install --no-bin --install-dir "$home/builds" "$version" || return
  for python in "$home"/builds/*/bin/python3; do is_wanted "$python" && return; done
  return 1
}

from_apt() {
  echo "No Python $version could be had. Falling back on the distribution's python3.11." >&2
  python=/usr/bin/python3.11
  install_packages python3.11 python3.11-venv
}

from_the_image || from_uv || from_apt
[ -n "$(ldconfig -p | grep libseccomp || true)" ] || install_packages libseccomp2

"$python" -m venv --clear "$home/venv"
"$home/venv/bin/python" -m pip install -q -r "$source/requirements.txt" -c "$source/constraints.txt"
"$home/venv/bin/python" -m compileall -q "$source/grader"
chmod -R a+rX "$home"
chmod go-rwx "$source" "$source/course"

# Better that the build fails now than that every submission does later.
bash "$source/run_autograder" --self-test
