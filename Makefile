PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test test-slow lint test-oldest test-mpmath-1.4 test-install validate benchmark campaign tables docs figures

demo: $(VENV)/.package
	$(BIN)/stokes-ref solve --steepness 0.1

test: $(VENV)/.test
	$(BIN)/python -m pytest -q -n auto -m 'not slow'

test-slow: $(VENV)/.test
	$(BIN)/python -m pytest -q -n auto -m slow

test-oldest:
	PYTHON=$(PYTHON) VENV=$(VENV)-oldest bash .ci/oldest

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# sympy holds mpmath below 1.4, so this run has its own venv, without sympy.
# The tests that need it skip themselves; the one example that needs it is left out here.
test-mpmath-1.4:
	$(PYTHON) -m venv $(VENV)-mpmath
	$(VENV)-mpmath/bin/pip install -q -e '.[test,plot,arrays,cluster]'
	$(VENV)-mpmath/bin/pip uninstall -q -y sympy
	$(VENV)-mpmath/bin/pip install -q 'mpmath>=1.4,<1.5'
	$(VENV)-mpmath/bin/python -m pytest -q -n auto -m 'not slow' --ignore stokes_ref/family/expansion.py

test-install: $(VENV)/.dev
	PYTHON=$(abspath $(BIN))/python bash .ci/install

validate benchmark campaign tables: $(VENV)/.dev
validate:
	$(BIN)/python -m validation
	$(BIN)/python -m validation.proofs
	$(BIN)/python -m validation.solitary
benchmark:
	$(BIN)/python -m validation.benchmark
campaign:
	$(BIN)/python -m validation.campaign
	$(BIN)/python -m validation.files
	$(BIN)/python -m validation.fuzz
tables:
	@echo "This takes 20 minutes or more: the limit to 200 digits takes that long on one core."
	$(BIN)/stokes-ref tables --make tables

# mkdocs must not be run with -q, which hides its warnings from its own strict mode.
docs: $(VENV)/.dev
	rm -rf build/pages && mkdir -p build/pages
	tar cf - README.md docs tables/README.md validation/report stokes_ref/proof/checker*.py | tar xf - -C build/pages
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo "Open build/site/index.html"

figures: $(VENV)/.dev
	$(BIN)/python docs/figures.py
	$(BIN)/python -m validation.highest > /dev/null
	$(BIN)/stokes-ref plot profile --speed 1.0922851405 --branch 4 -o docs/steepest.png

$(VENV)/.package: setup.cfg
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.test: $(VENV)/.package
	$(BIN)/pip install -q -e '.[test,plot,arrays,cluster]'
	touch $@

$(VENV)/.dev: $(VENV)/.test
	$(BIN)/pip install -q -e '.[dev]'
	touch $@
