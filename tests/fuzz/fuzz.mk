# The libFuzzer targets. `make fuzz` runs each for FUZZ_SECONDS.

FUZZ_SECONDS ?= 900
FUZZ_TARGETS ?= source framing handlers
FUZZED = $(BUILD)/fuzz
FUZZ_PROGRAMS = $(addprefix $(BUILD)/fuzz_,source framing handlers)
FUZZ_RUNTIME = $$(clang -print-runtime-dir)/libclang_rt.fuzzer_no_main-$$(uname -m).a

# The calls that take a path or a process id. harness.c stands in for them.
CONFINED = stat lstat open opendir scandir realpath kill fopen mkdir mkstemp rename unlink

# Any build can make the targets, which spares `make test` one more: libFuzzer then sees only their own code,
# and mutates blindly.
$(BUILD)/tests/fuzz/%.o: tests/fuzz/%.c | build-packages
	@mkdir -p $(@D)
	clang $(LANGUAGE_FLAGS) -Wall -Wextra $(WERROR) -MMD -MP $(CPPFLAGS) -O1 -g -fsanitize=fuzzer-no-link -c $< -o $@

$(FUZZ_PROGRAMS): $(BUILD)/%: $(BUILD)/tests/fuzz/%.o $(BUILD)/tests/fuzz/harness.o $(IMAGE_OBJECTS) \
                  $(filter-out %/main.o,$(SERVER_OBJECTS)) $(PROTOCOL_ARCHIVE) $(CORE_ARCHIVE)
	$(LINK) $(CONFINED:%=-Wl,--wrap=%) $^ $(FUZZ_RUNTIME) -lstdc++ $(SERVER_LIBS) -o $@

.PHONY: fuzz fuzz-build fuzz-programs

fuzz-programs test-programs: $(FUZZ_PROGRAMS)

# Clang 14 does not define the macro that has arenas guard their blocks. The library is checked by the plain build.
fuzz-build: $(IMAGE_OBJECTS)
	$(MAKE) --no-print-directory BUILD=$(FUZZED) CC=clang IMAGE_OBJECTS=$(IMAGE_OBJECTS) \
	  CFLAGS='$(SANITIZE_FLAGS) -fsanitize=fuzzer-no-link -D__SANITIZE_ADDRESS__=1' fuzz-programs

fuzz:
	@$(PACKAGES) install build test
	@$(MAKE) -s $(PARALLEL) fuzz-build
	@$(PYTHON) tests/fuzz/run.py $(FUZZED) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

-include $(wildcard $(BUILD)/tests/fuzz/*.d)
