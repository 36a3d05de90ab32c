.PHONY: serve build site package test test-tools bench fuzz check format

SHELL = bash

PORT ?= 8080
# `TRUNK_FLAGS=` builds a larger and slower wasm in less time.
TRUNK_FLAGS ?= --release
FORMATTED = www npm scripts benches tests *.ts

serve:
	scripts/setup
	scripts/for-wasm trunk serve $(TRUNK_FLAGS) --port $(PORT)

build: site
	cargo build --release --locked --target-dir target

site:
	scripts/setup
	scripts/for-wasm trunk build $(TRUNK_FLAGS)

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

# `make bench TERMS=folder` adds the folder's .lam files.
bench:
	scripts/setup --bench
	$(MAKE) site
	npx tsx benches/run.ts $(TERMS)

# `make fuzz SECONDS_EACH=600 TARGETS="while link"`
fuzz:
	scripts/setup --fuzz
	scripts/fuzz $(or $(SECONDS_EACH),120) $(TARGETS)

# `cargo test` writes the TypeScript types of the core's data, in www/generated.
check:
	cargo fmt --all --check
	rustfmt --edition 2024 --check fuzz/*.rs
	cargo clippy --locked --workspace --all-features --all-targets --target-dir target -- -D warnings
	cargo test --locked --target-dir target --lib export_typescript
	npx prettier --check $(FORMATTED)
	npx tsc
	npx eslint .

format:
	cargo fmt --all
	rustfmt --edition 2024 fuzz/*.rs
	npx prettier --write $(FORMATTED)
