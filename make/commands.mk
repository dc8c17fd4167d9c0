# Black-box tests: the commands of dist/doubler.jar, and the Java example.

.PHONY: test-commands clean-commands

test: test-commands
clean: clean-commands

test-commands: dist
	$(MVN) --projects tests/commands test

clean-commands:
	rm -rf tests/commands/target
