.PHONY: bench-codes

# CODES='DRC(9,6,3) MSR(6,3,3)' measures only those.
bench-codes:
	@$(BENCH) codes $(foreach code,$(CODES),'$(code)')
