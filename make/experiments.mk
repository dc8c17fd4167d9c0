# The paper's evaluation, on the racked cluster. See scripts/experiments.

.PHONY: experiments test-experiments

# Taken as typed, so that a folder's name may hold $ or quotes.
override OUT := $(value OUT)
export OUT

experiments:
	@scripts/experiments --check
	@$(MAKE) --silent --no-print-directory racked
	@HADOOP=$(HADOOP) exec scripts/experiments

test-racked: test-experiments

test-experiments: racked
	HADOOP=$(HADOOP) tests/racked/experiments
