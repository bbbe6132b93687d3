# Builds, tests and installs cyclepack. docs/install.md lists the targets and their variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
DESTDIR ?=
CARGO ?= cargo
CFLAGS_EXAMPLES = -O2 -Wall -Wextra -Iinclude

ifeq ($(CLP),system)
CARGO_TARGET_DIR ?= target/system-clp
export CARGO_CLP_SYSTEM = 1
export CARGO_COINUTILS_SYSTEM = 1
export PKG_CONFIG_PATH := $(CURDIR)/packaging/system-clp:$(PKG_CONFIG_PATH)
endif
CARGO_TARGET_DIR ?= target

VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
MAJOR = $(firstword $(subst ., ,$(VERSION)))
OUT = $(CARGO_TARGET_DIR)$(addprefix /,$(CARGO_BUILD_TARGET))
RELEASE = $(OUT)/release

# For each system: the file that Cargo builds, the name by which a program loads it, and the flags that find it beside
# the program. `uname` tells which system this is, since `sudo make install` may have no Rust.
MACHINE := $(or $(CARGO_BUILD_TARGET),$(shell uname -m)-$(shell uname -s))
ifneq ($(findstring apple,$(MACHINE))$(findstring Darwin,$(MACHINE)),)
SYSTEM = macos
SHARED = libcyclepack.dylib
LOADED = libcyclepack.$(MAJOR).dylib
BESIDE = -Wl,-rpath,@loader_path
else ifneq ($(findstring windows,$(MACHINE))$(findstring _NT,$(MACHINE)),)
SYSTEM = windows
SHARED = cyclepack.dll
LOADED = $(SHARED)
EXE = .exe
else
SYSTEM = linux
SHARED = libcyclepack.so
LOADED = $(SHARED).$(MAJOR)
BESIDE = -Wl,-rpath,'$$ORIGIN'
endif

COMMAND = $(RELEASE)/cyclepack$(EXE)
NATIVE_COMMAND ?= $(COMMAND)
BUILT = $(COMMAND) $(RELEASE)/$(SHARED) $(RELEASE)/libcyclepack.a
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f)
PLUGIN = $(suffix $(SHARED))
PLUGINS = $(patsubst c-examples/%.c,$(OUT)/%$(PLUGIN),$(wildcard c-examples/plugins/*.c))
DIST = cyclepack-$(VERSION)-$(firstword $(subst -, ,$(MACHINE)))-$(SYSTEM)
TAR_FLAGS = $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0 --sort=name)

export PREFIX LIBDIR DESTDIR
INSTALL = VERSION=$(VERSION) MAJOR=$(MAJOR) SYSTEM=$(SYSTEM) SHARED=$(SHARED) LOADED=$(LOADED) EXE=$(EXE) CLP='$(CLP)' \
	RELEASE='$(RELEASE)' NATIVE_COMMAND='$(NATIVE_COMMAND)' sh packaging/install.sh

# Tests run under the release profile, so that Clp and every other dependency is compiled once. Only
# cyclepack itself is compiled again, with its assertions on, and what comes of that goes to
# checked/ and leaves the optimised files as they are.
CHECKED = --release --target-dir '$(CARGO_TARGET_DIR)/checked' --config 'build.build-dir="$(CARGO_TARGET_DIR)"' \
	$(addprefix --config profile.release.package.cyclepack.,debug-assertions=true overflow-checks=true opt-level=1)

# Each file directly in tests/ counts, so that a new one cannot be forgotten.
SOLVER_TESTS = $(basename $(notdir $(wildcard tests/*.rs))) state_machine

.PHONY: all run test test-release plugins install uninstall dist tsan clean
.NOTPARALLEL:
.DELETE_ON_ERROR:

all: $(BUILT)

# Cargo runs only when a source is newer, so `sudo make install` after `make` does not need it.
$(BUILT): $(SOURCES)
	$(CARGO) build --release --locked --target-dir '$(CARGO_TARGET_DIR)'
	@touch -c $(BUILT)

run: all $(OUT)/c-examples/solve_file$(EXE)
	$(OUT)/c-examples/solve_file$(EXE) samples/towns.txt
	$(COMMAND) solve samples/towns.txt

$(OUT)/c-examples/%$(EXE): c-examples/%.c include/cyclepack.h $(RELEASE)/$(SHARED)
	@mkdir -p $(@D)
	@ln -sf ../release/$(SHARED) $(@D)/$(LOADED)
	$(CC) $(CFLAGS_EXAMPLES) $(CFLAGS) $< -o $@ $(LDFLAGS) -L$(RELEASE) -lcyclepack $(BESIDE)

test: all
	$(CARGO) test --locked $(CHECKED) $(TESTS)

# The tests of the solver again, compiled exactly as it ships.
test-release:
	$(CARGO) test --release --locked --target-dir '$(CARGO_TARGET_DIR)' --lib $(addprefix --test ,$(SOLVER_TESTS))

plugins: $(PLUGINS)

$(OUT)/plugins/%$(PLUGIN): c-examples/plugins/%.c include/cyclepack.h $(wildcard c-examples/plugins/*.h)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS_EXAMPLES) $(CFLAGS) -shared -fPIC $< -o $@ $(LDFLAGS)

install: all
	@$(INSTALL) install

uninstall:
	@$(INSTALL) uninstall

dist: all
	rm -rf $(CARGO_TARGET_DIR)/dist/$(DIST)
	@DESTDIR= PREFIX=$(CARGO_TARGET_DIR)/dist/$(DIST) LIBDIR=lib $(INSTALL) relocatable
	tar -C $(CARGO_TARGET_DIR)/dist $(TAR_FLAGS) -czf $(CARGO_TARGET_DIR)/dist/$(DIST).tar.gz $(DIST)

tsan:
	bash .ci/tsan

clean:
	$(CARGO) clean --target-dir '$(CARGO_TARGET_DIR)'
