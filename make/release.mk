# The tarball as an operator meets it, and the crate and the jar as a program's dependencies.

.PHONY: install-maven test-install test-release

test: test-install

# Puts the jar, with its libraries, into the local Maven repository as org.doubler:doubler.
install-maven: dist
	$(MVN) --quiet --non-recursive install
	$(MVN) --quiet --non-recursive install:install-file -Dfile=dist/doubler.jar -DpomFile=java/pom.xml

test-install: dist
	tests/release/tarball

test-release: test-install
	tests/release/outside
