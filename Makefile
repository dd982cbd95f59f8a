# `make` builds build/amaryllis. docs/testing.md describes the other targets.

BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= python3

LANGUAGE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -Icore -I.
# Warnings are errors in CI and with GCC 12, which CI uses. A newer compiler's must not stop a user's build.
WERROR := $(if $(filter true 12,$(CI) $(shell $(CC) -dumpversion 2>/dev/null)),-Werror)
COMPILE = $(CC) $(LANGUAGE_FLAGS) -Wall -Wextra $(WERROR) -MMD -MP $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread
PACKAGES = CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' tests/packages
CORE_LIBS = -lgmp -lm
SERVER_LIBS = -luv -lcjson $(CORE_LIBS)

objects_of = $(patsubst %.c,$(BUILD)/%.o,$(1))
CORE_OBJECTS := $(call objects_of,$(wildcard core/*/*.c core/*/*/*.c))
PROTOCOL_OBJECTS := $(call objects_of,$(wildcard protocol/*.c))
SERVER_OBJECTS := $(call objects_of,$(filter-out server/stage0.c,$(wildcard server/*.c server/cli/*.c)))
UNIT_SOURCES := $(wildcard tests/unit/test_*.c)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(UNIT_SOURCES))
SUPPORT_OBJECTS := $(call objects_of,$(filter-out $(UNIT_SOURCES),$(wildcard tests/unit/*.c)))

CORE_ARCHIVE = $(BUILD)/libamaryllis.a
PROTOCOL_ARCHIVE = $(BUILD)/libprotocol.a
SUPPORT_ARCHIVE = $(BUILD)/libsupport.a

.PHONY: all build-packages model-programs test-programs test audit bench demo lint lint-c lint-lua lint-python clean
.DELETE_ON_ERROR:

all: $(BUILD)/amaryllis

# Sets IMAGE_OBJECTS: the checked proof library, as object files.
include core/library/image.mk
include packaging/install.mk

build-packages:
	@$(PACKAGES) require build

$(BUILD)/%.o: %.c | build-packages
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(CORE_ARCHIVE): $(CORE_OBJECTS)
$(PROTOCOL_ARCHIVE): $(PROTOCOL_OBJECTS)
$(SUPPORT_ARCHIVE): $(SUPPORT_OBJECTS)
$(CORE_ARCHIVE) $(PROTOCOL_ARCHIVE) $(SUPPORT_ARCHIVE):
	@mkdir -p $(@D) && rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/amaryllis: $(SERVER_OBJECTS) $(IMAGE_OBJECTS) $(PROTOCOL_ARCHIVE) $(CORE_ARCHIVE)
	$(LINK) $^ $(SERVER_LIBS) -o $@

$(UNIT_TESTS): %: %.o $(IMAGE_OBJECTS) $(SUPPORT_ARCHIVE) $(PROTOCOL_ARCHIVE) $(CORE_ARCHIVE)
	$(LINK) $^ -lcmocka $(SERVER_LIBS) -o $@

include editors/vscode/rules.mk

MODEL_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/model/*.c))
$(MODEL_PROGRAMS): %: %.o $(IMAGE_OBJECTS) $(CORE_ARCHIVE)
	$(LINK) $^ $(CORE_LIBS) -o $@

model-programs: all $(MODEL_PROGRAMS)

test-programs: model-programs $(UNIT_TESTS)

# The suite `model` at length, with its counts.
audit: model-programs
	@AMARYLLIS_AUDIT=1 $(PYTHON) tests/run.py model --build $(BUILD)

# `make unit-NAME` builds and runs tests/unit/test_NAME.c.
unit-%: $(BUILD)/tests/unit/test_%
	$<

# `make sanitized-TARGET` makes TARGET under ASan and UBSan, in a folder of its own.
SANITIZED = $(BUILD)/sanitize
SANITIZE_FLAGS = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
sanitized-%:
	$(MAKE) --no-print-directory BUILD=$(SANITIZED) CFLAGS='$(SANITIZE_FLAGS)' $*

# The server under TSan. It is not optimised and borrows the plain build's library, to be quick to make.
THREADS = $(BUILD)/threads
.PHONY: threads-build
threads-build: $(IMAGE_OBJECTS)
	$(MAKE) --no-print-directory BUILD=$(THREADS) CFLAGS='-O0 -g1 -fsanitize=thread' IMAGE_OBJECTS=$(IMAGE_OBJECTS) all

# These install what is missing before anything is built, so they build in a second make. That one
# uses every core unless it was told a number.
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 2))

test:
	@$(PACKAGES) install build test editor emacs dist browser
	@$(MAKE) -s $(PARALLEL) test-programs sanitized-test-programs threads-build
	@$(MAKE) -s $(PARALLEL) vscode-tests
	@$(PYTHON) tests/run.py --build $(BUILD) --sanitized $(SANITIZED) --threads $(THREADS)

include tests/fuzz/fuzz.mk
include tests/mutants/mutants.mk

# `make bench BENCH='lean --quick'` passes arguments on.
bench:
	@$(PACKAGES) install build test
	@$(MAKE) -s $(PARALLEL) all
	@AMARYLLIS='$(abspath $(BUILD)/amaryllis)' $(PYTHON) tests/bench/run.py $(BENCH)

demo:
	@$(PACKAGES) install build editor
	@$(MAKE) -s $(PARALLEL) all
	@AMARYLLIS='$(abspath $(BUILD)/amaryllis)' editors/neovim/demo/run

# TypeScript is first, so that its tools download while clang-tidy runs.
lint:
	@$(PACKAGES) install build test lint
	@$(MAKE) -s -k $(PARALLEL) lint-typescript lint-c lint-lua lint-python

C_FILES = $(shell find core protocol server tests -name '*.[ch]')
lint-c: $(addprefix tidy/,$(filter %.c,$(C_FILES)))
	clang-format --dry-run --Werror $(C_FILES)

# `make tidy/FILE` runs clang-tidy on one file. It speaks only on failure, as it counts system headers' warnings.
tidy/%: %
	@output=$$(clang-tidy --quiet $< -- $(LANGUAGE_FLAGS) $(CPPFLAGS) 2>&1) || { echo "$$output"; exit 1; }

lint-lua:
	luacheck --quiet editors tests
	tests/lint_lua_types editors/neovim $(BUILD)/lua-types

lint-python:
	flake8 tests

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/core/*/*.d $(BUILD)/core/*/*/*.d $(BUILD)/protocol/*.d $(BUILD)/server/*.d \
                    $(BUILD)/server/cli/*.d $(BUILD)/tests/*/*.d)
