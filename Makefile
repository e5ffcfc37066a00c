# Each target makes the environment it needs.
PYTHON ?= python3
VENV ?= .venv
CASE ?= cases/channel_cantilever.yaml

BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
DEBIAN_LIBRARIES := libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1
FEDORA_LIBRARIES := mesa-libGLU libglvnd-glx libXrender libXcursor libXft libXinerama libgomp

.PHONY: run test lint docs benchmark gmsh

run: gmsh
	$(BIN)/python -m compare run $(CASE)

test: gmsh $(VENV)/.test
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: gmsh
	$(BIN)/python docs/generate.py

benchmark: gmsh $(VENV)/.benchmark
	$(BIN)/python -m benchmarks

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.dev $(VENV)/.benchmark: $(VENV)/.%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@

# gmsh links against OpenGL and X libraries even where there is no screen.
gmsh: $(VENV)/.installed
	@$(BIN)/python -c 'import gmsh' 2>/dev/null || { \
	  echo "Installing the system libraries of gmsh"; \
	  if command -v apt-get >/dev/null; then \
	    $(SUDO) apt-get update -qq; \
	    $(SUDO) apt-get install -y -qq --no-install-recommends $(DEBIAN_LIBRARIES); \
	  elif command -v dnf >/dev/null; then $(SUDO) dnf install -y $(FEDORA_LIBRARIES); fi; \
	  $(BIN)/python -c 'import gmsh' 2>/dev/null || { \
	    echo "gmsh cannot load. Install these, or their like: $(DEBIAN_LIBRARIES)" >&2; exit 3; }; }
