# `make` builds build/amaryllis.

BUILD ?= build
CFLAGS ?= -O2 -g
PROJECT_CFLAGS = -std=c11 -D_POSIX_C_SOURCE=200809L -Wall -Wextra -Werror -Icore -I. -MMD -MP

CORE_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(wildcard core/*/*.c))

all: $(BUILD)/libamaryllis.a

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_CFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/libamaryllis.a: $(CORE_OBJECTS)
	rm -f $@ && $(AR) rcs $@ $^

-include $(CORE_OBJECTS:.o=.d)
