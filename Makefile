# Everything but `make test` and `make build` is described in docs/architecture.md.

export CGO_ENABLED := 0

LINT      := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
PLATFORMS ?= darwin/arm64 darwin/amd64 linux/arm64 linux/amd64 windows/arm64 windows/amd64
COUNT     ?= 6

.PHONY: build test lint generate bench bench-release dist test-arm64 test-install test-python test-slurm

# noasm leaves out Arrow's assembly, which hinders profiling on arm64. Our kernels stay.
build:
	go build -tags noasm -o bin/ ./cmd/fbb

test:
	go test ./...

lint: .tools/golangci-lint
	go vet ./...
	go vet -tags purego ./soa ./engine/... ./policy/...
	.tools/golangci-lint run ./...

.tools/golangci-lint:
	GOBIN="$(CURDIR)/.tools" go install $(LINT)

generate:
	go generate ./...
	FBB_UPDATE=1 go test -count 1 -run 'IsAsListed$$' ./internal/testing/repotest ./cmd/cli

bench:
	@go test -run '^$$' -bench . -skip HiddenYardDelays -count $(COUNT) -cpu 1 -timeout 1h ./bench ./soa ./policy/internal/marginal

# Takes COMMIT, DATA and ROUNDS, or ready binaries as OLD and NEW.
bench-release:
	@scripts/bench-release.sh

dist:
	scripts/dist.sh $(PLATFORMS)

test-arm64:
	scripts/test-arm64.sh

test-install: build
	scripts/test-install.sh

test-python:
	python/check.sh

test-slurm:
	internal/command/slurm/testdata/cluster.sh go test -count 1 -tags slurm -run Slurm ./cmd/fbb
