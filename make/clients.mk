# Clients that others wrote, during a node's loss. See docs/clients.md.

CLIENTS := tests/clients
CLIENTS_PYTHON := $(CLIENTS)/target/python
LIBHDFS_TEST := --manifest-path $(CLIENTS)/libhdfs/Cargo.toml
ROUTER ?= 3.3.6
LIST_JARS = $(MVN) --quiet --file $(CLIENTS)/pom.xml dependency:build-classpath

.PHONY: test-clients fetch-clients lint-clients clean-clients

lint: lint-clients
clean: clean-clients

test-clients: tools dist fetch-clients
	$(CLUSTER_MVN) -Dhadoop.version=$(HADOOP) -Dgroups=clients -Dclients.fetched=true test

fetch-clients: $(CLIENTS_PYTHON)/requirements.txt
	$(LIST_JARS) -Pdistcp -Dhadoop.version=$(HADOOP) -Dmdep.outputFile=target/distcp.classpath
	$(LIST_JARS) -Prouter -Dhadoop.version=$(ROUTER) -Dmdep.outputFile=target/router.classpath
	cargo test --locked --no-run $(LIBHDFS_TEST)

# Copied last, so that an interrupted install is done again.
$(CLIENTS_PYTHON)/requirements.txt: $(CLIENTS)/requirements.txt
	python3 -m venv $(CLIENTS_PYTHON)
	$(CLIENTS_PYTHON)/bin/pip install --quiet --requirement $<
	cp $< $@

lint-clients:
	cargo fmt --check $(LIBHDFS_TEST)
	ruff=$$(command -v ruff || echo "$$(scripts/conda-tool ruff ruff)/bin/ruff") && \
	  "$$ruff" check --no-cache $(CLIENTS) && "$$ruff" format --no-cache --check $(CLIENTS)

clean-clients:
	rm -rf $(CLIENTS)/target $(CLIENTS)/libhdfs/target
