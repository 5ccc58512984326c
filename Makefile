VERSION := $(shell sed -n 's/^const Version = "\(.*\)"/\1/p' internal/cli/root.go)
TARGETS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
DIST ?= dist
FUZZTIME ?= 20s
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2
KERNEL_USERS := ./internal/simd ./internal/bitvec ./internal/decoder ./internal/sim
export CGO_ENABLED := 0
# As in the archives, so that all targets share one build cache.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath

.PHONY: build test test-tiers test-race test-slurm lint fuzz bench generate dist

build:
	go build -o scc-sim ./cmd/scc-sim

test:
	go test ./...

# The pinned counts must hold without AVX-512, and without any vector unit.
test-tiers:
	GODEBUG=cpu.avx512f=off go test -short -count=1 $(KERNEL_USERS)
	GODEBUG=cpu.all=off go test -short -count=1 $(KERNEL_USERS)

test-race:
	CGO_ENABLED=1 go test -race -run 'Workers|Stopping' ./internal/sim

test-slurm: build
	SCC_SIM=$(CURDIR)/scc-sim scripts/test-slurm.sh

lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo "run gofmt -w on these files"; exit 1; }
	go build ./...
	go vet ./...
	go run $(STATICCHECK) ./...
	cd internal/simd/_gen && go vet . && go run $(STATICCHECK) .

fuzz:
	go test ./internal/sweep -run '^$$' -fuzz FuzzParseList -fuzztime $(FUZZTIME)
	go test ./internal/sweep -run '^$$' -fuzz FuzzConfig -fuzztime $(FUZZTIME)
	go test ./internal/results -run '^$$' -fuzz FuzzRows -fuzztime $(FUZZTIME)
	go test ./internal/datafile -run '^$$' -fuzz FuzzReader -fuzztime $(FUZZTIME)

bench:
	go test ./internal/sim -run '^$$' -bench 'SpeedTable|Scaling' -benchtime 1x

# The assembly kernels and the command reference.
generate:
	go generate ./...
	go test ./internal/cli -run TestCommandReference -update

dist:
	DIST=$(DIST) scripts/dist.sh $(VERSION) $(TARGETS)
