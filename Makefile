.PHONY: serve build site package test test-tools check format

SHELL = bash

PORT ?= 8080
# `TRUNK_FLAGS=` builds a larger and slower wasm in less time.
TRUNK_FLAGS ?= --release
FORMATTED = www npm scripts tests *.ts

serve:
	scripts/setup
	scripts/trunk serve $(TRUNK_FLAGS) --port $(PORT)

build: site
	cargo build --release --locked --target-dir target

site:
	scripts/setup
	scripts/trunk build $(TRUNK_FLAGS)

# What the npm package holds. npm runs this when it packs, and when it installs from git.
package: site
	npx tsc --project npm

test:
	scripts/setup --tests
	cargo test --locked --target-dir target
	$(MAKE) check site
	npx playwright test --project page

# Notes, figures and packages, with the tools that teachers use.
test-tools:
	scripts/setup --tools
	cargo build --locked --target-dir target
	$(MAKE) package
	source scripts/toolchain.sh && npx playwright test --project tools

# `cargo test` writes the TypeScript types of the core's data, in www/generated.
check:
	cargo fmt --check
	cargo clippy --locked --all-targets --target-dir target -- -D warnings
	cargo test --locked --target-dir target --lib export_typescript
	npx prettier --check $(FORMATTED)
	npx tsc
	npx eslint .

format:
	cargo fmt
	npx prettier --write $(FORMATTED)
