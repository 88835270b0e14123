PYTHON ?= python3
BUILD_TOOLS = "scikit-build-core>=0.11" "nanobind>=2.4" cmake ninja
DIST_TOOLS = build ziglang==0.17.1
PIP_INSTALL = -m pip install -q --disable-pip-version-check
CXX_FILES = $(shell find mapf_core plugins -name "*.[ch]pp")
KERNEL = pyproject.toml CMakeLists.txt mapf_core/include/mapf.cmake $(CXX_FILES)
# Each engine's tests against exhaustive search, and those that misuse the kernel.
KERNEL_TESTS = $(addprefix tests/solvers/test_,kernel.py splits.py zones.py bcp.py bcp_options.py \
	lazy_cbs.py lazy_cbs_options.py hitting_sets.py job_forms.py) tests/suboptimal \
	tests/feasibility tests/lifelong/test_traffic.py
THREAD_TESTS = $(addprefix tests/solvers/test_,best_plan.py portfolio.py) \
	$(addprefix tests/suboptimal/test_,lns.py neighborhoods.py) tests/interface/test_python_api.py
comma = ,

# Without their bytecode, the tests' many processes would each compile what they import.
unexport PYTHONDONTWRITEBYTECODE

# $(call install,VENV,EXTRA,FLAGS): an editable install whose build folder is kept, to rebuild quickly.
# The dependencies are fetched meanwhile. Little of an extra's is ever imported, so none is compiled.
define install
	test -x $(1)/bin/python || $(PYTHON) -m venv $(1)
	$(1)/bin/python $(PIP_INSTALL) $(BUILD_TOOLS)
	($(1)/bin/python $(PIP_INSTALL) $$($(1)/bin/python tools/requirements.py) && \
	 $(1)/bin/python $(PIP_INSTALL) --no-compile $$($(1)/bin/python tools/requirements.py $(2))) & \
	$(1)/bin/python $(PIP_INSTALL) --no-build-isolation --no-deps -Cbuild-dir=build/$(1:.%=%) $(3) -e .; \
	built=$$?; wait $$! && exit $$built
	$(1)/bin/python -m compileall -q mapf_core plugins
	touch $@
endef

# $(call sanitized,VENV,RUNTIME): Python itself is not instrumented, so the runtime is preloaded.
sanitized = LD_PRELOAD="$$($(CXX) -print-file-name=$(2)) $$($(CXX) -print-file-name=libstdc++.so)" \
	PYTHONPATH=tests $(1)/bin/python -m pytest -q --capture=sys -p slow_machine

.PHONY: demo test lint dist test-emulated test-native sanitize sanitize-threads

demo: .venv/installed
	.venv/bin/mapf solve examples/instances/warehouse.json
	@echo
	.venv/bin/mapf solve examples/instances/deadlock.json; test $$? -eq 3

test: .venv/installed-dev
	.venv/bin/python -m pytest -q -n auto --maxprocesses 8 --dist worksteal

lint: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/clang-format --dry-run --Werror $(CXX_FILES)
	.venv/bin/lint-imports --no-cache
	.venv/bin/mypy

# The source package and the wheels, in dist/.
dist: .venv-dist/installed
	.venv-dist/bin/python tools/dist.py $(ARGS)

test-emulated: .venv-dist/installed
	.venv-dist/bin/python tools/dist.py --platform windows aarch64 --python 3.11
	.venv-dist/bin/python tools/emulate.py $(ARGS)

# Builds the wheel, and native plugins against that, outside the checkout.
test-native: .venv/installed-dev
	.venv/bin/python -m pytest -q tests/plugins/outside_the_checkout.py

# Python's leaks are not ours.
sanitize: .venv-sanitize/installed
	ASAN_OPTIONS=detect_leaks=0 $(call sanitized,.venv-sanitize,libasan.so) \
		-n auto --maxprocesses 8 --dist worksteal $(KERNEL_TESTS)

sanitize-threads: .venv-sanitize-threads/installed
	TSAN_OPTIONS=halt_on_error=1 $(call sanitized,.venv-sanitize-threads,libtsan.so) \
		-m threads $(THREAD_TESTS)

.venv/installed: $(KERNEL)
	$(call install,.venv)

.venv/installed-dev: $(KERNEL)
	$(call install,.venv,dev)
	touch .venv/installed

.venv-dist/installed: Makefile
	test -x .venv-dist/bin/python || $(PYTHON) -m venv .venv-dist
	.venv-dist/bin/python $(PIP_INSTALL) $(BUILD_TOOLS) $(DIST_TOOLS)
	touch $@

.venv-sanitize/installed: $(KERNEL)
	test -x .venv-sanitize/bin/python || $(PYTHON) -m venv .venv-sanitize
	.venv-sanitize/bin/python $(PIP_INSTALL) pytest-xdist
	$(call install,.venv-sanitize,testing,-Ccmake.define.MAPF_SANITIZE=address$(comma)undefined)

.venv-sanitize-threads/installed: $(KERNEL)
	$(call install,.venv-sanitize-threads,testing,-Ccmake.define.MAPF_SANITIZE=thread)
