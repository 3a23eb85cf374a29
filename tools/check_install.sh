#!/usr/bin/env bash
# Installs the last commit outside the checkout in each way that a user might, and runs the example.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
tools=$project/.venv/bin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

try() {
  python3 -m venv --clear env
  env/bin/pip install --quiet --no-compile 'pip>=25.1'  # an older one refuses a git URL with no host
  env/bin/pip install --quiet --no-compile "$1"
  rm -f arch.toml
  env/bin/thrustline new arch.toml --example freudenthal >/dev/null
  env/bin/thrustline run arch.toml --json | env/bin/python -c '
import importlib.resources, json, sys
assert min(json.load(sys.stdin)["moment"]["min"]) < -4e6
for name in ("py.typed", "_core.pyi", "include/thrustline.h"):
    assert importlib.resources.files("thrustline").joinpath(name).is_file(), name'
  echo "Installed and ran: $1"
}

# The same place in each tree, so that a compiler cache knows the files again.
export SKBUILD_BUILD_DIR=build/dev

# The wheel is built from the sdist, so this proves both.
git clone --quiet "$project" clone
"$tools/python" -m build --outdir dist clone >build.log 2>&1 || { cat build.log; exit 1; }

# The wheel that would be published: it may need no library beyond manylinux's and its own.
PATH=$tools:$PATH auditwheel repair --wheel-dir repaired dist/*.whl 2>build.log || { cat build.log; exit 1; }
wheel=$(echo repaired/*manylinux*.whl)
if python3 -m zipfile --list "$wheel" | grep 'thrustline\.libs/.*\.so'; then exit 1; fi
try "$wheel"
"$tools/cmake" -S clone/examples/embedding -B outside -DCMAKE_Fortran_COMPILER=NOTFOUND \
  -Dthrustline_DIR="$(env/bin/python -c 'import thrustline; print(thrustline.get_cmake_dir())')" >/dev/null
"$tools/cmake" --build outside --target bridge_c >/dev/null
outside/bridge_c | grep '^factor '

for platform in linux macos; do  # cibuildwheel accepts its configuration
  "$tools/cibuildwheel" --print-build-identifiers --platform $platform clone | grep -c '^cp311-'
done

try "thrustline[all] @ git+file://$project"
env/bin/thrustline report arch.toml --output report.html >/dev/null
