MVN := mvn --batch-mode --no-transfer-progress

.PHONY: dist library jar test test-native test-java lint format clean

dist: library jar
	install -D -m 755 target/release/libdoubler.so dist/libdoubler.so
	install -D -m 644 java/target/doubler.jar dist/doubler.jar

library:
	cargo build --release --locked

jar:
	$(MVN) --quiet --projects java -Dmaven.test.skip package

test: test-native test-java

test-native:
	cargo test --locked

test-java: library
	$(MVN) --projects java test

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- --deny warnings
	$(MVN) --quiet --activate-profiles lint spotless:check test-compile
	shellcheck .ci/run

format:
	cargo fmt
	$(MVN) --quiet spotless:apply

clean:
	rm -rf dist target java/target

include make/*.mk
