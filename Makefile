# A front for the CMake presets. Each target first installs what it needs on Debian 12.

PYTHON ?= python3
CMAKE_FLAGS ?=
SUITES ?= samples
VENV := build/venv
RELEASE := cmake --preset release $(CMAKE_FLAGS)

.PHONY: all demo test configure-tests lint bench fuzz races deb wheel windows test-windows packages clean
.NOTPARALLEL:

all:
	@scripts/install-packages build
	$(RELEASE)
	cmake --build build --target crewline_app

demo: all
	build/crewline solve examples/boiler.json -o build/boiler.html
	@echo; echo "Open build/boiler.html for the chart."

test: export PATH := $(CURDIR)/build/checker/bin:$(PATH)
test: configure-tests
	@scripts/proof-checker build/checker
	cmake --build build
	ctest --test-dir build --output-on-failure --parallel $$(nproc)
	CREWLINE=$(CURDIR)/build/crewline PYTHONPATH=$(CURDIR)/build/python $(VENV)/bin/pytest -q

configure-tests:
	@scripts/install-packages test
	@scripts/python-tools $(PYTHON) $(VENV) tests/requirements.txt
	$(RELEASE) -DCREWLINE_TESTS=ON -DCREWLINE_PYTHON=ON -DPython_EXECUTABLE=$(CURDIR)/$(VENV)/bin/python

lint: configure-tests
	@scripts/install-packages lint
	@scripts/python-tools $(PYTHON) $(VENV) ruff mypy
	PATH="$(CURDIR)/$(VENV)/bin:$$PATH" scripts/lint

bench: all
	@scripts/install-packages bench
	@scripts/python-tools $(PYTHON) $(VENV) bench/requirements.txt
	$(VENV)/bin/python bench/run.py $(if $(SETS),--sets $(SETS),$(SUITES))

fuzz: all
	@scripts/install-packages fuzz
	cmake --preset fuzz
	cmake --build --preset fuzz
	scripts/fuzz $(FUZZ_SECONDS)

races:
	@scripts/install-packages test
	cmake --preset thread
	cmake --build --preset thread
	scripts/find-races

deb:
	@scripts/install-packages packages
	$(RELEASE)
	cmake --build build --target crewline_shared crewline_app
	cpack --config build/CPackConfig.cmake -B build/dist

wheel:
	@scripts/install-packages packages
	@scripts/python-tools $(PYTHON) $(VENV) auditwheel patchelf
	rm -rf build/bare-wheel
	$(VENV)/bin/pip wheel --no-deps --wheel-dir build/bare-wheel --config-settings build-dir=build-wheel .
	PATH="$(CURDIR)/$(VENV)/bin:$$PATH" auditwheel repair --wheel-dir build/dist build/bare-wheel/*.whl

windows:
	@scripts/install-packages windows
	scripts/windows-libraries
	cmake --preset windows $(CMAKE_FLAGS)
	cmake --build --preset windows
	cpack --config build-windows/CPackConfig.cmake -B build/dist

test-windows: windows
	@scripts/install-packages wine
	@scripts/python-tools $(PYTHON) $(VENV) jsonschema openpyxl playwright pytest
	cmake --preset windows $(CMAKE_FLAGS) -DCREWLINE_TESTS=ON
	cmake --build build-windows
	PATH="$(CURDIR)/$(VENV)/bin:$$PATH" scripts/test-windows

packages:
	@scripts/install-packages packages
	PYTHON=$(PYTHON) scripts/try-packages

clean:
	rm -rf build build-dev build-fuzz build-thread build-wheel build-windows
