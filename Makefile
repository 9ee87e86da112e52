# Each target does its own set-up: `make demo` or `make test` is all that a fresh clone needs.
PYTHON ?= python3
BIN := .venv/bin
WITH_TOOLS = PATH="$$PATH:$(CURDIR)/$(BIN)"
CMAKE = $(WITH_TOOLS) cmake
PACKAGER = $(WITH_TOOLS) PYTHONPATH=tools $(BIN)/python -m packager --jobs $(JOBS)
JOBS := $(shell getconf _NPROCESSORS_ONLN)
# With a build folder that stays, the core is compiled once for all the extras.
INSTALL = $(BIN)/pip install -q --config-settings=build-dir=build/python -e
C_FILES := $(shell find externals tests -name '*.[ch]')
# libpd's header is among Pd's sources, which `make test` fetches where it can.
PD_SOURCES := build/pds/source/src
TIDY_FILES = $(filter-out $(if $(wildcard $(PD_SOURCES)),,%/libpd_host.c),$(filter %.c,$(C_FILES)))
WEB_FILES := externals/web pylib/descant/views/editor *.json *.js
PACKAGE_FILES := pyproject.toml CMakeLists.txt $(wildcard pylib/*.* patches/tables/*) \
                 $(shell find externals/core externals/probe -type f)
SANITIZERS := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
CROSS_TEST = DESCANT_CROSS="$(or $(PLATFORMS),all)" $(BIN)/pytest -q -n $(JOBS)

.PHONY: library demo test lint format bench reference install clean pd always
.PHONY: check compare vst3 max web serve sanitized fuzz soak archives package test-package
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

library: pd .venv/tools
	$(CMAKE) -S . -B build
	$(CMAKE) --build build -j $(JOBS)

# The same library under AddressSanitizer and UBSan, and what has threads under ThreadSanitizer.
sanitized: library
	$(CMAKE) -S . -B build/sanitized -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$(SANITIZERS)"
	$(CMAKE) --build build/sanitized -j $(JOBS)
	$(CMAKE) -S . -B build/threads -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O1 -g -fsanitize=thread"
	$(CMAKE) --build build/threads -j $(JOBS) --target hammer max_host max_harmonizer

demo: .venv/package
	$(BIN)/descant demo

vst3:
	@sh tools/need-pd.sh dpf-source
	$(MAKE) library
	@test -d build/descant.vst3 || { echo "VST3's headers are missing: see docs/plugin.md" >&2; exit 1; }

web: library .venv/package .venv/zig
	$(BIN)/python tools/web.py build

serve: web
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory build/web $(or $(PORT),8000)

# The quick tests, which need only a compiler and Pd. tests/helpers/selection.py chooses them.
check: library .venv/package .venv/pytest
	$(BIN)/pytest -q -rfE -n $(JOBS) --quick $(ARGS)

# One more worker than processors, since the tests of live hosts mostly wait.
test: vst3 web $(if $(filter Linux,$(shell uname)),sanitized)
	@sh tools/need-pd.sh pd-cyclone puredata-gui xvfb xdotool ffmpeg jackd2 pulseaudio \
	    libasound2-plugins chromium firefox-esr ardour pd-lib-builder
	@test -f build/pds/libpd.a || sh tools/other-pds.sh build/pds native || true
	$(BIN)/pytest -q -rfEs -n $$(($(JOBS) + 1)) $(ARGS)

lint: vst3 .venv/package .venv/linters .venv/node
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	npx eslint . && npx prettier --log-level warn --check $(WEB_FILES)
	for project in tsconfig.json externals/web/tsconfig.*.json; do npx tsc -p $$project || exit 1; done
	$(BIN)/clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(TIDY_FILES) | xargs -n 8 -P $(JOBS) \
	    $(BIN)/clang-tidy --quiet -p build --extra-arg=-idirafter$(CURDIR)/$(PD_SOURCES)

format: .venv/linters .venv/node
	npx prettier --log-level warn --write $(WEB_FILES)
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	$(BIN)/clang-format -i $(C_FILES)

bench: library web
	@sh tools/need-pd.sh chromium puredata-extra libaubio5 librubberband2
	PYTHONPATH=tests:tests/helpers $(BIN)/python -m bench $(ARGS)

compare: .venv/package
	PYTHONPATH=tests:tests/helpers $(BIN)/python -m bench.compare $(or $(REV),HEAD)

fuzz: library
	@sh tools/need-pd.sh clang libclang-rt-dev
	sh tools/fuzz.sh $(or $(SECONDS_EACH),600) $(FORMATS)

soak: library .venv/package
	PYTHONPATH=tests:tests/helpers $(BIN)/python -m bench.soak $(ARGS)

reference: .venv/package
	$(BIN)/python tools/reference.py > docs/reference.md

install: library
	$(CMAKE) --install build $(if $(PREFIX),--prefix "$(PREFIX)")

# PLATFORMS=Linux-arm64 builds only that one.
archives: library .venv/lief .venv/zig
	$(PACKAGER) $(PLATFORMS)

max: library .venv/package .venv/lief .venv/zig .venv/py2max
	$(PACKAGER) --product max

package: vst3 archives $(if $(PLATFORMS),,max) .venv/package
	$(if $(PLATFORMS),,$(PACKAGER) --product vst3)
	@sh tools/need-pd.sh qemu-user libc6-arm64-cross wine wine64
	$(CROSS_TEST) tests/core/test_core_builds.py tests/hosts/test_max*.py

test-package: package build/pds/ready
	$(CROSS_TEST) tests/package/test_archive.py

clean:
	rm -rf build dist node_modules .venv descant-demo

pd:
	@sh tools/need-pd.sh

.venv/tools: always
	@sh tools/environment.sh $(PYTHON)

.venv/package: .venv/tools $(PACKAGE_FILES)
	$(INSTALL) .
	touch $@

.venv/pytest: .venv/tools pyproject.toml
	$(INSTALL) '.[test]'
	touch $@

# pyo, python-rtmidi and the plug-in hosts have no wheels for some Pythons. The tests name what they skip.
.venv/testers: .venv/pytest
	for extra in sheet live hosts; do \
	    $(INSTALL) ".[$$extra]" >.venv/$$extra.log 2>&1 || \
	    echo "The $$extra extra cannot be installed here: see .venv/$$extra.log"; done
	touch $@

.venv/linters: .venv/tools pyproject.toml
	$(INSTALL) '.[lint]'
	touch $@

test lint: .venv/lief .venv/py2max
test lint bench soak package: .venv/testers

.venv/node: .venv/tools package.json
	@command -v npm >/dev/null || sh tools/need-pd.sh npm
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

.venv/lief: .venv/tools
	$(BIN)/pip install -q lief==0.17.6
	touch $@

.venv/py2max: .venv/tools
	$(BIN)/pip install -q py2max==0.6.0
	touch $@

.venv/zig: .venv/tools
	$(BIN)/pip install -q ziglang==0.14.1
	touch $@

build/pds/ready: tools/other-pds.sh
	@sh tools/need-pd.sh gcc-mingw-w64-x86-64-win32
	sh tools/other-pds.sh $(@D)
	touch $@
