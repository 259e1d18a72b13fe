WORKBENCH := bin/workbench
LINTER_VERSION := v2.15.0
LINTER := bin/lint-$(LINTER_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)/apidiff

# One set of flags everywhere, so that every target shares the build cache.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath

.PHONY: run test build setup lint bench test-api test-race test-slurm dist test-release clean

run: setup
	$(WORKBENCH) verify --compare --report report.html

test: setup
	go test ./...

build:
	go build -o $(WORKBENCH) ./cmd/workbench

# Without HiGHS everything runs on the built-in engine, so a failed set-up is not fatal.
setup: build
	@$(WORKBENCH) setup || echo "Going on with the built-in exact engine." >&2

lint: $(LINTER)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "Run gofmt -w on:" $$unformatted >&2; exit 1; }
	go build ./...
	go vet ./...
	$(LINTER) run ./...

$(LINTER):
	GOBIN="$(abspath $(@D))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

test-api: $(APIDIFF)
	scripts/test-api.sh "$(abspath $(APIDIFF))"

$(APIDIFF):
	GOBIN="$(abspath $(@D))" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# The packages that start goroutines, or that goroutines share.
CONCURRENT := ./cuts ./solver/... ./internal/run/... ./internal/audit/... ./internal/sim/montecarlo

test-race: setup
	go test -race $(CONCURRENT)

bench: setup
	bench/run.sh $(WORKBENCH)
	bench/sharding.sh $(WORKBENCH)

test-slurm: setup
	scripts/test-slurm.sh "$(abspath $(WORKBENCH))"

dist:
	scripts/dist.sh

test-release:
	scripts/test-release.sh

clean:
	rm -rf bin dist report.html
