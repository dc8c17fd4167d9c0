# Hadoop's own tests of striped files, with dist/ and hadoop-conf/ installed. See docs/hadoop.md.

.PHONY: test-hadoop clean-hadoop

clean: clean-hadoop

# ONLY='Class Class#method+method' chooses tests. STOCK=1 runs them without DoubleR, as a control.
HADOOP_TESTS = tests/hadoop/target/$(HADOOP)

test-hadoop: tools dist
	$(MVN) --quiet --projects tests/hadoop -Dhadoop.version=$(HADOOP) compile
	@java -cp "$(HADOOP_TESTS)/classes:$$(cat $(HADOOP_TESTS)/classpath)" \
	  org.doubler.upstream.Main . $(HADOOP_TESTS)

clean-hadoop:
	rm -rf tests/hadoop/target
