MVN := mvn --batch-mode --no-transfer-progress

.PHONY: dist local library jar tools test test-native test-java lint format clean
# Builds share folders, and clusters need the processors to themselves.
.NOTPARALLEL:

# A release: see docs/install.md.
dist: jar
	scripts/portable-libraries
	scripts/package

# The two files for this machine alone, which takes no tools but a compiler.
local: library jar
	install -D -m 755 target/release/libdoubler.so dist/libdoubler.so
	install -D -m 644 java/target/doubler.jar dist/doubler.jar

library:
	cargo build --release --locked

jar:
	$(MVN) --quiet --projects java -Dmaven.test.skip package

# Hadoop 3.5 and the linters need Java 17.
tools:
	@scripts/check-tools 17

# The files of make/ add their own suites.
test: tools test-native test-neon test-java

test-native:
	cargo test --locked

test-java: dist
	$(MVN) --projects java test

lint: tools dist
	cargo fmt --check
	cargo clippy --locked --all-targets -- --deny warnings
	$(MVN) --quiet --activate-profiles lint spotless:check test-compile
	shellcheck=$$(command -v shellcheck || echo "$$(scripts/conda-tool shellcheck shellcheck)/bin/shellcheck") && \
	  "$$shellcheck" .ci/run scripts/* docker/drill* docker/host/* tests/expect.sh tests/racked/* tests/release/outside tests/release/tarball tests/release/*.sh release/*

format:
	cargo fmt
	$(MVN) --quiet spotless:apply

clean:
	rm -rf dist target java/target

include make/*.mk
