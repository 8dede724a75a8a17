SOURCES := $(shell find src -type f) rolldown.config.ts tsconfig.json tsconfig.build.json
INSTALLED := node_modules/.package-lock.json
BUILT := dist/types/index.d.ts
PROGRAMS := memMapMgr memman

.PHONY: all demo test test-all test-slow test-browser coverage bench lint typecheck maps clean
.DELETE_ON_ERROR:

all: $(PROGRAMS)

$(INSTALLED): package.json package-lock.json
	npm ci --include=dev --ignore-scripts
	@touch $@

$(BUILT): $(INSTALLED) $(SOURCES)
	npm run --silent build

$(PROGRAMS): $(BUILT)
	ln -sf bin/$@ $@
	@touch $@

demo: all
	@PATH="$(CURDIR)/bin:$$PATH" sh docs/demo.sh

test: all
	npm test --silent

test-all: test test-slow test-browser

test-slow: all
	npm run --silent test:slow

test-browser: all
	npm run --silent test:browser

coverage: all
	npm run coverage

bench: all
	npx tsx test/bench/main.ts $(ONLY)

lint: $(INSTALLED)
	npm run --silent lint

typecheck: $(INSTALLED)
	npm run --silent typecheck

maps: all
	cd maps && for script in *.sh; do PATH="$(CURDIR)/bin:$$PATH" sh $$script >/dev/null || exit; done

clean:
	rm -rf dist coverage $(PROGRAMS)
