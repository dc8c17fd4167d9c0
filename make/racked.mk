# The racked cluster: docker/, and the same on network namespaces.

.PHONY: racked test-racked test-racked-full

test: test-racked

# Builds what scripts/racked runs, so that the build needs no root.
racked: dist
	$(CLUSTER_MVN) --quiet -Dhadoop.version=$(HADOOP) compile

test-racked: racked
	tests/racked/compose
	tests/racked/settings
	HADOOP=$(HADOOP) tests/racked/small-cluster

test-racked-full: test-racked
	HADOOP=$(HADOOP) tests/racked/removal
	HADOOP=$(HADOOP) tests/racked/recovery on
	HADOOP=$(HADOOP) tests/racked/recovery off
