VERSION := $(shell sed -n 's/^const Version = "\(.*\)"/\1/p' internal/cli/root.go)
TARGETS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
DIST ?= dist
FUZZTIME ?= 20s
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2
KERNEL_USERS := ./internal/kernel/... ./internal/bch ./internal/hamming ./internal/decoder ./internal/sim
export CGO_ENABLED := 0
# As in the archives, so that all targets share one build cache.
export GOFLAGS := $(shell go env GOFLAGS) -trimpath

.PHONY: build test test-long test-tiers test-arm test-race test-slurm lint fuzz bench generate dist

build:
	go build -o scc-sim ./cmd/scc-sim

test:
	go test -short ./...

# The same tests, and the long simulations that hold the decoders and the statistics to known answers.
test-long:
	go test -timeout 20m ./...

# The pinned counts must hold without AVX-512, and without any vector unit.
test-tiers:
	if grep -qs avx512f /proc/cpuinfo; then GODEBUG=cpu.avx512f=off go test -short -count=1 $(KERNEL_USERS); fi
	GODEBUG=cpu.all=off go test -short -count=1 $(KERNEL_USERS)

# The NEON kernels must equal their twins, and arm64 must give the pinned counts. This needs Debian's qemu-user.
test-arm:
	GOARCH=arm64 go vet ./internal/kernel/...
	GOARCH=arm64 go test -exec qemu-aarch64 -short -run 'Twin|Pinned' ./internal/kernel/simd ./internal/sim

test-race:
	CGO_ENABLED=1 go test -race -run 'Stopping|Workers/^(standard|isabm)$$' ./internal/sim

test-slurm: build
	SCC_SIM=$(CURDIR)/scc-sim scripts/test-slurm.sh

lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo "run gofmt -w on these files"; exit 1; }
	go build ./...
	go vet ./...
	go run $(STATICCHECK) ./...
	cd internal/kernel/_gen && go vet ./... && go run $(STATICCHECK) ./...

fuzz:
	go test ./internal/study/sweep -run '^$$' -fuzz FuzzParseList -fuzztime $(FUZZTIME)
	go test ./internal/study/sweep -run '^$$' -fuzz FuzzConfig -fuzztime $(FUZZTIME)
	go test ./internal/files/tablein -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME)
	go test ./internal/files/tablein -run '^$$' -fuzz FuzzCellsSurvive -fuzztime $(FUZZTIME)
	go test ./internal/files/curvetable -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME)
	go test ./internal/study/trace -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME)
	go test ./internal/files/figure -run '^$$' -fuzz FuzzLook -fuzztime $(FUZZTIME)
	go test ./internal/study/choose -run '^$$' -fuzz FuzzChoice -fuzztime $(FUZZTIME)
	go test ./internal/study/design -run '^$$' -fuzz FuzzParseRange -fuzztime $(FUZZTIME)
	go test ./internal/cli -run '^$$' -fuzz FuzzLatency -fuzztime $(FUZZTIME)
	go test ./internal/files/results -run '^$$' -fuzz FuzzRows -fuzztime $(FUZZTIME)
	go test ./internal/sim/external -run '^$$' -fuzz FuzzCommand -fuzztime $(FUZZTIME)
	go test ./internal/sim/rare -run '^$$' -fuzz FuzzSamples -fuzztime $(FUZZTIME)
	go test ./internal/sim/rare/walks -run '^$$' -fuzz FuzzWalks -fuzztime $(FUZZTIME)
	for format in Text Octave NumPy Archive MATLAB Hex Raw; do \
		go test ./internal/files/datafile -run '^$$' -fuzz Fuzz$$format -fuzztime $(FUZZTIME) -fuzzminimizetime 10x || exit 1; \
	done

bench:
	go test ./internal/sim -run '^$$' -bench 'SpeedTable|Scaling' -benchtime 1x
	go test ./internal/study/threshold -run '^$$' -bench RareThresholds -benchtime 1x -timeout 0

# The assembly kernels, the pinned counts, the drawings of the layouts, the picture of the decoders and the command reference.
generate:
	go generate ./...
	go test ./internal/sim -run AllDecodersAndLayouts -update
	go test ./internal/staircase -run Drawing -update
	go test ./internal/decoder -run DocsTable -update
	go test ./internal/cli -run TestCommandReference -update

dist:
	DIST=$(DIST) scripts/dist.sh $(VERSION) $(TARGETS)
