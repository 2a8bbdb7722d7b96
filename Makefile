export CGO_ENABLED = 0

LINT_VERSION = v2.15.0
LINT = bin/golangci-lint-$(LINT_VERSION)

.PHONY: build highs demo test lint

build:
	go build -o bin/ ./cmd/modmax

highs: build
	bin/modmax highs status || bin/modmax highs install

demo: build
	-bin/modmax highs status || bin/modmax highs install
	bin/modmax detect instance:power --method cnm --quiet | bin/modmax refine instance:power - -o bin/power.tsv

test: highs
	MODMAX_TEST_HIGHS=1 go test ./...
	go test -tags purego ./mip/internal/sdp ./mip/internal/dense

lint: $(LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(LINT) run

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@
