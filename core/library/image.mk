# Stage 0 checks the proof library and writes its image, which every other program links.

STAGE0 = $(BUILD)/stage0
IMAGE_OBJECTS = $(BUILD)/library_image.o

# `--complete` makes stage 0 insist on every name in core/elab/known/names.def.
STAGE0_FLAGS = --complete

$(STAGE0): $(BUILD)/server/stage0.o $(CORE_ARCHIVE)
	$(LINK) $^ $(CORE_LIBS) -o $@

$(BUILD)/library_image.c: $(STAGE0) $(shell find core/library -name '*.amy')
	$(STAGE0) $(STAGE0_FLAGS) --output $@ core/library/prelude.amy

$(BUILD)/library_image.o: $(BUILD)/library_image.c
	$(COMPILE) -c $< -o $@
