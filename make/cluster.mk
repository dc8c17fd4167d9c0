# Black-box tests: stock Hadoop with the files of dist/ and hadoop-conf/.

HADOOP ?= 3.4.3
HADOOP_VERSIONS := 3.3.6 3.4.3 3.5.0
CLUSTER_MVN = $(MVN) --projects tests/cluster

.PHONY: test-cluster test-versions clean-cluster

test: test-cluster
clean: clean-cluster

# Every suite on one Hadoop, and those tagged every-hadoop on the others.
test-cluster: dist
	$(CLUSTER_MVN) -Dhadoop.version=$(HADOOP) test
	for version in $(filter-out $(HADOOP),$(HADOOP_VERSIONS)); do \
	  $(CLUSTER_MVN) -Dhadoop.version=$$version -Dgroups=every-hadoop test || exit; \
	done

test-versions: dist
	for version in $(HADOOP_VERSIONS); do \
	  $(CLUSTER_MVN) -Dhadoop.version=$$version test || exit; \
	done

clean-cluster:
	rm -rf tests/cluster/target
