# `make install`, `make uninstall` and `make dist`. docs/install.md describes them.

PREFIX ?= /usr/local
OBJCOPY ?= objcopy
VERSION := $(shell sed -n 's/.*define AMARYLLIS_VERSION "\(.*\)"/\1/p' server/options.h)

PUBLIC_ARCHIVE = $(BUILD)/public/libamaryllis.a
PORTABLE_BINARY = $(BUILD)/portable/amaryllis
PACKAGING = BUILD='$(BUILD)' VERSION='$(VERSION)'

.PHONY: install uninstall dist dist-tarball dist-deb

# `sudo make install` then has nothing left to build.
all: $(PUBLIC_ARCHIVE)

# One object with the image inside. Only the header's names stay global, so no other can clash with a user's.
$(PUBLIC_ARCHIVE): $(CORE_OBJECTS) $(IMAGE_OBJECTS)
	@mkdir -p $(@D) && rm -f $@
	$(LD) -r -S $^ -o $(@D)/amaryllis.o
	$(OBJCOPY) --wildcard --keep-global-symbol='amy_*' $(@D)/amaryllis.o
	$(AR) rcs $@ $(@D)/amaryllis.o

# Looks for its shared libraries in ../lib/amaryllis first.
$(PORTABLE_BINARY): $(SERVER_OBJECTS) $(IMAGE_OBJECTS) $(PROTOCOL_ARCHIVE) $(CORE_ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) -s $^ $(SERVER_LIBS) -Wl,-rpath,'$$ORIGIN/../lib/amaryllis' -o $@

install: all
	@$(PACKAGING) packaging/files install '$(DESTDIR)' '$(PREFIX)'

uninstall:
	@$(PACKAGING) packaging/files uninstall '$(DESTDIR)' '$(PREFIX)'

dist: dist-tarball dist-deb

dist-tarball: all $(PORTABLE_BINARY)
	@$(PACKAGES) require dist
	@$(PACKAGING) packaging/tarball $(PORTABLE_BINARY)

dist-deb: all
	@$(PACKAGES) require dist
	@$(PACKAGING) packaging/deb
