export CGO_ENABLED = 0

LINT_VERSION = v2.15.0
LINT = bin/golangci-lint-$(LINT_VERSION)

PYTHON_LINT = bin/python-lint
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

.PHONY: build highs demo test lint dist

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

dist:
	.ci/dist "$(VERSION)" $(PLATFORMS)

lint: $(LINT) $(PYTHON_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(LINT) run
	PYTHONPATH=$(PYTHON_LINT) python3 -m mypy
	$(PYTHON_LINT)/bin/ruff check

$(PYTHON_LINT):
	python3 -m pip install --quiet --disable-pip-version-check --target $@ ruff==0.17.8 mypy==2.5.0

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@
