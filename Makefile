# Builds, tests and installs cyclepack. docs/install.md lists the targets and their variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
DESTDIR ?=
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS_EXAMPLES = -O2 -Wall -Wextra -Iinclude

VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
RELEASE = $(CARGO_TARGET_DIR)/release
BUILT = $(RELEASE)/cyclepack $(RELEASE)/libcyclepack.so $(RELEASE)/libcyclepack.a
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f)
PLUGINS = $(patsubst c-examples/%.c,$(CARGO_TARGET_DIR)/%.so,$(wildcard c-examples/plugins/*.c))
DIST = cyclepack-$(VERSION)-$(shell uname -m)-linux

export PREFIX LIBDIR DESTDIR
INSTALL = VERSION=$(VERSION) RELEASE='$(RELEASE)' sh packaging/install.sh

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

run: all $(CARGO_TARGET_DIR)/c-examples/solve_file
	$(CARGO_TARGET_DIR)/c-examples/solve_file samples/towns.txt
	$(RELEASE)/cyclepack solve samples/towns.txt

$(CARGO_TARGET_DIR)/c-examples/%: c-examples/%.c include/cyclepack.h $(RELEASE)/libcyclepack.so
	@mkdir -p $(@D)
	@ln -sf ../release/libcyclepack.so $(@D)/libcyclepack.so.1
	$(CC) $(CFLAGS_EXAMPLES) $(CFLAGS) $< -o $@ $(LDFLAGS) -L$(RELEASE) -lcyclepack -pthread -Wl,-rpath,'$$ORIGIN'

test: all
	$(CARGO) test --locked $(CHECKED) $(TESTS)

# The tests of the solver again, compiled exactly as it ships.
test-release:
	$(CARGO) test --release --locked --target-dir '$(CARGO_TARGET_DIR)' --lib $(addprefix --test ,$(SOLVER_TESTS))

plugins: $(PLUGINS)

$(CARGO_TARGET_DIR)/plugins/%.so: c-examples/plugins/%.c include/cyclepack.h $(wildcard c-examples/plugins/*.h)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS_EXAMPLES) $(CFLAGS) -shared -fPIC $< -o $@ $(LDFLAGS)

install: all
	@$(INSTALL) install

uninstall:
	@$(INSTALL) uninstall

dist: all
	rm -rf $(CARGO_TARGET_DIR)/dist/$(DIST)
	@DESTDIR= PREFIX=$(CARGO_TARGET_DIR)/dist/$(DIST) LIBDIR=lib $(INSTALL) relocatable
	tar -C $(CARGO_TARGET_DIR)/dist --owner=0 --group=0 --sort=name -czf $(CARGO_TARGET_DIR)/dist/$(DIST).tar.gz $(DIST)

tsan:
	bash .ci/tsan

clean:
	$(CARGO) clean --target-dir '$(CARGO_TARGET_DIR)'
