.PHONY: serve build site test check format

PORT ?= 8080

serve:
	scripts/setup
	scripts/trunk serve --release --port $(PORT)

build: site
	cargo build --release --locked --target-dir target

site:
	scripts/setup
	scripts/trunk build --release

test:
	scripts/setup --tests
	cargo test --locked --target-dir target
	$(MAKE) check site
	npx playwright test

# `cargo test` writes the TypeScript types of the core's data, in www/generated.
check:
	cargo fmt --check
	cargo clippy --locked --all-targets --target-dir target -- -D warnings
	cargo test --locked --target-dir target --lib export_typescript
	npx prettier --check www scripts tests *.ts
	npx tsc
	npx eslint .

format:
	cargo fmt
	npx prettier --write www scripts tests *.ts
