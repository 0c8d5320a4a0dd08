PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal
# These drive whole processes, a browser or a proxy, or search at random. CI runs them too.
SLOW := tests/company tests/faults tests/procedure/test_two_desks.py \
	tests/promises/test_stored_desks.py tests/silence/test_any_mail.py tests/stories/test_demo.py \
	tests/study/test_properties.py tests/web/test_browser.py tests/web/test_every_route.py

.PHONY: demo test test-slow lint pytest wheel

demo: .venv/installed
	$(BIN)/coordbot demo

# Side by side, since the tests leave a processor idle while they wait for servers.
test: .venv/installed-dev
	$(MAKE) --no-print-directory --jobs 2 lint pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

pytest: .venv/installed-dev
	$(PYTEST) $(addprefix --ignore=,$(SLOW))

test-slow: .venv/installed-dev
	$(PYTEST) $(SLOW)

wheel: .venv/installed
	$(BIN)/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .

.venv/installed: pyproject.toml constraints.txt
	sh tools/system-libraries.sh $(PYTHON)
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[dev]'
	touch $@
