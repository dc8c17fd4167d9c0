# The fault campaign, and the proof that it can fail. See docs/faults.md.

.PHONY: chaos chaos-bugs chaos-build

export SEED FAULTS

chaos: chaos-build
	@scripts/chaos $(HADOOP)

chaos-bugs: chaos-build
	@scripts/chaos-bugs $(HADOOP)

chaos-build: tools local
	$(CLUSTER_MVN) --quiet -Dhadoop.version=$(HADOOP) compile
