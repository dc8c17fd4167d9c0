.PHONY: fuzz

# For each target. TARGETS='requests names' runs only those.
SECONDS ?= 60

fuzz: tools library
	@$(MVN) --quiet --projects java --activate-profiles fuzz test-compile dependency:build-classpath \
	  -DexcludeArtifactIds=slf4j-log4j12 -Dmdep.outputFile=target/fuzz-classpath
	@scripts/fuzz "java/target/classes:java/target/test-classes:$$(cat java/target/fuzz-classpath)" \
	  target/fuzz $(SECONDS) $(TARGETS)
