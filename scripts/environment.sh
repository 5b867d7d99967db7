# Sourced by `run` and `test`: the project's virtual environment, in .venv.

cd "$(dirname "$0")/.."
[ -x .venv/bin/python ] || "${PYTHON:-python3}" -m venv .venv
PATH="$PWD/.venv/bin:$PATH"

# ensure_installed NAME PIP_ARGUMENTS...: install, and so rebuild the page, if anything that goes
# into it has changed since the last time.
ensure_installed() {
  stamp=".venv/installed-$1"
  shift
  inputs="pyproject.toml package-lock.json static/src"
  if [ ! -f static/dist/main.js ] || [ ! -f "$stamp" ] || [ -n "$(find $inputs -newer "$stamp")" ]; then
    echo "Installing into .venv; the first time takes a few minutes."
    python -m pip install --quiet "$@"
    touch "$stamp"
  fi
}
