.PHONY: test-browser

# Debian's packages are chromium and chromium-driver.
CHROMEDRIVER ?= chromedriver

# The status page in headless Chromium. Screenshots go to tests/cluster/target/browser.
test-browser: dist
	@command -v "$(CHROMEDRIVER)" >/dev/null || \
	  { echo "Install Chromium and its chromedriver, or give CHROMEDRIVER=PATH." >&2; exit 1; }
	$(CLUSTER_MVN) -Dhadoop.version=$(HADOOP) -Dbrowser.driver="$(CHROMEDRIVER)" \
	  -Dtest='PageLayoutTest,LivePageTest' test
