.PHONY: test-neon bench bench-kernel bench-checked bench-coder

test-neon:
	scripts/test-neon

# One after the other even under -j, since they would slow each other down.
bench:
	@$(MAKE) --no-print-directory --jobs=1 bench-kernel bench-checked bench-coder bench-codes bench-raidnode

# ISAL_LIBRARY=/path/to/libisal.so uses another build of ISA-L.
ISAL_LIBRARY ?= $$(scripts/conda-tool isa-l 'isa-l>=2.32')/lib/libisal.so
BENCH = isal="$(ISAL_LIBRARY)" && \
  ISAL_LIBRARY="$$isal" cargo bench --locked --quiet --bench bench --

# KERNELS='avx2 ssse3' measures only those.
bench-kernel:
	@$(BENCH) kernel $(KERNELS)

# DOUBLER_KERNEL forces our side only.
bench-checked:
	@$(BENCH) checked

# The tests' resources hold the settings for log4j.
bench-coder: dist target/bench-classpath
	@export CLASSPATH="dist/doubler.jar:java/src/test/resources:$$(cat target/bench-classpath)" && \
	  $(BENCH) coder

target/bench-classpath: pom.xml java/pom.xml make/kernel.mk
	$(MVN) --quiet --projects java dependency:build-classpath \
	  -DincludeScope=provided -DexcludeArtifactIds=slf4j-log4j12 -Dmdep.outputFile=$(CURDIR)/$@
	@touch $@
