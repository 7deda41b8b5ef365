PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# One install for both, as each install compiles the kernels again.
CHECKERS := $(VENV)/installed-test,lint
INSTALL ?= $(BIN)/python -m pip install --disable-pip-version-check
DEMO := build/demo-state
BUILT_FROM := pyproject.toml setup.py $(wildcard learner/kernels/*.py learner/kernels/*.pxd)

.PHONY: run test lint docs bench clean

# Every Python comes with some 65,000 words of English: its own help texts.
run: $(VENV)/installed
	rm -rf $(DEMO)
	$(BIN)/python -X utf8 -c 'from pydoc_data.topics import topics; print(*topics.values())' \
		| $(BIN)/morph-learner learn --format text --state $(DEMO)
	@echo
	@echo "Now try: $(BIN)/morph-learner analyze --state $(DEMO) returning"

test: $(CHECKERS)
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

lint: $(CHECKERS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed-docs
	$(BIN)/python docs/reference.py
	$(BIN)/python -m mkdocs build

bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) build dist *.egg-info learner/kernels/*.so

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or newer is needed: make PYTHON=python3.11" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(BUILT_FROM) | $(BIN)/pip
	$(call install,.)

$(VENV)/installed-%: $(BUILT_FROM) | $(BIN)/pip
	$(call install,.[$*])

# Bytecode is written here, as a Python that is told not to write it starts every command slowly.
define install
	@echo "Installing into $(VENV) and compiling; this takes a few minutes the first time."
	$(INSTALL) --quiet --editable '$(1)'
	@$(BIN)/python -m compileall -q learner plugins
	@touch $@ $(VENV)/installed
endef
