.PHONY: bench-raidnode

# STRIPES=1000 gives a quick run.
STRIPES ?= 10000 100000

# The NameNodes' logs and heap histograms stay in target/bench-raidnode.
bench-raidnode: tools jar
	@$(MVN) --quiet --projects java test-compile dependency:build-classpath \
	  -DexcludeArtifactIds=slf4j-log4j12 -Dmdep.outputFile=target/test-classpath
	@java -Xmx2g -XX:+UseSerialGC \
	  -cp "java/target/doubler.jar:java/target/test-classes:$$(cat java/target/test-classpath)" \
	  org.doubler.bench.RaidNodeBenchmark hadoop-conf/hdfs-site.xml target/bench-raidnode $(STRIPES)
