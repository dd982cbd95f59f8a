# `make mutants` turns off each check of the kernel in turn, and shows that some test fails.

KERNEL_TEST_OBJECTS = $(call objects_of,$(wildcard tests/unit/test_kernel_*.c) tests/unit/test_image.c)
MUTANT_INPUTS = $(IMAGE_OBJECTS) $(SUPPORT_ARCHIVE) $(CORE_ARCHIVE)

.PHONY: mutants

mutants: $(KERNEL_TEST_OBJECTS) $(MUTANT_INPUTS)
	@$(PYTHON) tests/mutants/run.py --folder $(BUILD)/mutants --compile '$(CC) $(LANGUAGE_FLAGS) $(CPPFLAGS) -O1' \
	  --link '$(MUTANT_INPUTS) $(LDFLAGS) -pthread -lcmocka $(CORE_LIBS)' $(MUTANT_OPTIONS) $(KERNEL_TEST_OBJECTS)
