# `make vsix` builds build/amaryllis.vsix: the VS Code extension, with the server inside.

WITH_NODE = $(CURDIR)/editors/vscode/with-node
VSIX = $(BUILD)/amaryllis.vsix
VSIX_FOLDER = $(BUILD)/vscode/package
VSIX_TARGET = linux-$(patsubst x86_64,x64,$(patsubst aarch64,arm64,$(shell uname -m)))
VSIX_SOURCES := LICENSE $(wildcard editors/neovim/*.json) \
                $(shell find editors/vscode -name node_modules -prune -o -type f -print)

.PHONY: vsix vscode-tests lint-typescript

vsix: $(VSIX)
	@echo "Install it with: code --install-extension $(VSIX)"

$(VSIX): $(PORTABLE_BINARY) packaging/libraries $(VSIX_SOURCES)
	rm -rf $(VSIX_FOLDER)
	install -D $< $(VSIX_FOLDER)/server/bin/amaryllis
	if command -v dpkg-query >/dev/null; then \
	  packaging/libraries $< $(VSIX_FOLDER)/server/lib/amaryllis $(VSIX_FOLDER)/server/licences; \
	else echo "Licence notices are only found through dpkg, so the package will use the system's libraries." >&2; fi
	$(WITH_NODE) node editors/vscode/build.mjs extension $(VSIX_FOLDER)
	cd $(VSIX_FOLDER) && $(WITH_NODE) vsce package --no-dependencies --allow-missing-repository \
	  --target $(VSIX_TARGET) --out '$(abspath $@)' >/dev/null

# Status 127 means that there is no Node.js, and then the tests say that they are skipped.
# The binary comes first, or the inner make would race with this one to build it.
vscode-tests: $(PORTABLE_BINARY)
	@$(WITH_NODE) node editors/vscode/build.mjs tests $(BUILD)/vscode/tests || [ $$? = 127 ]
	@if $(WITH_NODE) true 2>/dev/null; then $(MAKE) --no-print-directory $(VSIX); fi

lint-typescript:
	@$(WITH_NODE) sh -c 'tsc -p editors/vscode && tsc -p editors/vscode/src/view && tsc -p tests/editors/vscode && \
	  eslint --config editors/vscode/eslint.config.mjs --max-warnings 0 editors/vscode tests/editors/vscode' || \
	  { [ $$? = 127 ] && echo "Skipped tsc and ESLint." && [ "$$CI" != true ]; }
