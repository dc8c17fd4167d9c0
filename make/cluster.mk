# The demo and the black-box tests: stock Hadoop with the files of dist/ and hadoop-conf/.

HADOOP ?= 3.4.3
HADOOP_VERSIONS := 3.3.6 3.4.3 3.5.0
CLUSTER_MVN = $(MVN) --projects tests/cluster

.PHONY: demo test-cluster test-long test-versions clean-cluster

test: test-cluster
clean: clean-cluster

# Taken as typed, so that a folder's name may hold $ or quotes.
override DATA := $(value DATA)
override CODE := $(value CODE)
export DATA CODE

demo:
	@scripts/check-tools $(if $(filter 3.3.% 3.4.%,$(HADOOP)),11,17)
	@echo "Building dist/. The first time, this takes a few minutes."
	@$(MAKE) --silent --no-print-directory local
	@echo "Building the demo, with Hadoop $(HADOOP) from Maven Central."
	@$(CLUSTER_MVN) --quiet -Dhadoop.version=$(HADOOP) compile
	@scripts/demo $(HADOOP)

# The suites on one Hadoop, the demo on a folder of jars, and a tagged subset on the others.
test-cluster: dist
	$(CLUSTER_MVN) -Dhadoop.version=$(HADOOP) -DexcludedGroups='slow | campaign' test
	DATA=tests/cluster/target/$(HADOOP)/shaded-client scripts/demo $(HADOOP)
	for version in $(filter-out $(HADOOP),$(HADOOP_VERSIONS)); do \
	  $(CLUSTER_MVN) -Dhadoop.version=$$version -Dgroups='every-hadoop & !slow & !campaign' test || exit; \
	done

# What `make test` has no time for. `make test-versions` leaves out only the campaigns.
test-long: dist
	$(CLUSTER_MVN) -Dhadoop.version=$(HADOOP) -Dgroups='slow | campaign' test

test-versions: dist
	for version in $(HADOOP_VERSIONS); do \
	  $(CLUSTER_MVN) -Dhadoop.version=$$version -DexcludedGroups=campaign test || exit; \
	done

clean-cluster:
	rm -rf tests/cluster/target
