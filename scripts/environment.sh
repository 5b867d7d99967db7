# Sourced by `run` and `test`: the project's virtual environment, in .venv.

cd "$(dirname "$0")/.."

# Prints what is wrong with a Python, if anything is. Any version of Python can run this.
FIND_FAULT='
import platform, sys
version, machine = sys.version_info[:2], (sys.platform, platform.machine())
# Outside these, Numba or another dependency has no wheel.
oldest = (3, 12) if machine == ("win32", "ARM64") else (3, 11)
newest = (3, 13) if machine == ("darwin", "x86_64") else (3, 14)
if not oldest <= version <= newest:
    sys.exit("is Python %d.%d, and MCTS Lab needs %d.%d to %d.%d" % (version + oldest + newest))
'

is_suitable() { "$1" -c "$FIND_FAULT" >/dev/null 2>&1; }

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# Sets $python to $PYTHON, or else to the first suitable Python on the PATH.
find_python() {
  if [ -n "${PYTHON:-}" ]; then
    set -- "$PYTHON"
  else
    set -- python3 python3.13 python3.12 python3.11 python3.14 python
  fi
  for python; do
    if is_suitable "$python"; then return; fi
  done
  fault="was not found, and MCTS Lab needs Python 3.11 to 3.14"
  if command -v "$1" >/dev/null; then fault=$("$1" -c "$FIND_FAULT" 2>&1 || true); fi
  fail "$1 $fault." \
    "Install one from https://www.python.org/downloads/ or with your package manager." \
    "If it is not on the PATH, name it: PYTHON=/path/to/python3.13 $0"
}

# A finished install writes its folder into a stamp, since a venv that has moved no longer works.
has_stamp() { [ "$(cat ".venv/installed-$1" 2>/dev/null)" = "$PWD" ]; }

venv_works() {
  is_suitable .venv/bin/python && [ -f .venv/pyvenv.cfg ] &&
    { has_stamp run || has_stamp test || .venv/bin/pip --version 2>/dev/null | grep -qF "$(pwd -P)/"; }
}

if ! venv_works; then
  find_python
  if [ -e .venv ]; then echo "The .venv here is unfinished, moved or too old; making it again."; fi
  rm -rf .venv
  "$python" -m venv .venv || {
    rm -rf .venv
    fail "$python cannot make a virtual environment." \
      "On Debian or Ubuntu, install python3-venv and try again."
  }
fi
PATH="$PWD/.venv/bin:$PATH"

# ensure_installed NAME INPUTS PIP_ARGUMENTS...: install, and so build the page, if any of the
# INPUTS has changed since the last time.
ensure_installed() {
  name=$1 inputs="pyproject.toml package-lock.json $2"
  shift 2
  if [ -f static/dist/main.js ] && [ -x .venv/bin/mcts-lab ] && has_stamp "$name" &&
    [ -z "$(find $inputs -type f ! -name schema.d.ts -newer ".venv/installed-$name")" ]; then
    return
  fi
  echo "Installing into .venv; the first time takes a few minutes."
  rm -f ".venv/installed-$name"
  # The pip that comes with Python 3.11 takes twice as long to choose versions.
  python -m pip install --quiet --no-compile --upgrade pip
  python -m pip install --quiet --prefer-binary "$@"
  echo "$PWD" >".venv/installed-$name"
}
