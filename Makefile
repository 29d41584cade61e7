EXTENSION := editors/vscode
GOLANGCI_VERSION := v2.15.0
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/klm/golangci-lint-$(GOLANGCI_VERSION)
# The race detector needs a C compiler.
RACE := $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)
FUZZTIME := 1m

.PHONY: build vscode dist test lint bench fuzz extension

build:
	go build -o bin/ ./cmd/klm

vscode:
	scripts/package-vscode.sh

dist:
	scripts/dist.sh

# The Go tests also run the clingo that the extension ships.
test: extension
	go test $(RACE) ./...
	cd $(EXTENSION) && npm -s test

lint: extension $(TOOLS)/golangci-lint
	$(TOOLS)/golangci-lint run
	cd $(EXTENSION) && npm run -s lint && npm run -s typecheck

bench: extension
	go test -p 1 -run '^$$' -bench . -benchtime 3s -timeout 30m ./...

fuzz:
	@for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo $$package $$target; \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package || exit; \
		done; \
	done

extension:
	bash -c 'source scripts/lib.sh && build_extension'

$(TOOLS)/golangci-lint:
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
