export CGO_ENABLED = 0

LINT_VERSION = v2.15.0
LINT = bin/golangci-lint-$(LINT_VERSION)

# The last release, whose Go API every later one keeps.
RELEASE = ad37e24
APIDIFF_VERSION = v0.0.0-20261121134650-e1094eeca1b5
APIDIFF = bin/apidiff-$(APIDIFF_VERSION)

ORACLES = bin/oracles
PYTHON_LINT = bin/python-lint
PYTHON_TESTS = bin/python-tests
# The backend is tested with these too, beside the version in python/tests/requirements.txt.
OTHER_NETWORKX = bin/networkx-3.2 bin/networkx-3.7
PIP = pip --quiet --disable-pip-version-check
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

.PHONY: build highs demo test test-go test-python race api lint dist

build:
	go build -o bin/ ./cmd/modmax

highs: build
	bin/modmax highs status || bin/modmax highs install

demo: build
	-bin/modmax highs status || bin/modmax highs install
	bin/modmax detect instance:power --method cnm --quiet | bin/modmax refine instance:power - -o bin/power.tsv

test: test-go test-python

test-go: highs $(ORACLES)
	MODMAX_TEST_HIGHS=1 go test ./...
	go test -tags purego ./mip/internal/bipartition/sdp ./mip/internal/dense
	PYTHONPATH=$(ORACLES) python3 -B oracles/check_values.py bin/modmax

test-python: $(PYTHON_TESTS) $(OTHER_NETWORKX)
	$(PYTHON_TESTS)/bin/$(PIP) install --force-reinstall --no-deps .
	$(PYTHON_TESTS)/bin/python -B -m pytest --quiet
	for networkx in $(OTHER_NETWORKX); do \
		PYTHONPATH="$(CURDIR)/$$networkx" $(PYTHON_TESTS)/bin/python -B -m pytest --quiet \
			python/tests/test_backend.py || exit 1; \
	done

# The detector needs cgo, and so a C compiler. It is too slow for all tests.
race:
	CGO_ENABLED=1 go test -race ./internal/parallel
	CGO_ENABLED=1 go test -race -short -run 'Threads|Parallel|Workers' ./...

api: $(APIDIFF)
	.ci/api $(APIDIFF) $(RELEASE)

dist:
	.ci/dist "$(VERSION)" $(PLATFORMS)

lint: $(LINT) $(PYTHON_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(LINT) run
	PYTHONPATH=$(PYTHON_LINT) python3 -m mypy
	$(PYTHON_LINT)/bin/ruff check
	$(PYTHON_LINT)/bin/ruff format --check

$(PYTHON_LINT):
	python3 -m $(PIP) install --target $@ ruff==0.17.8 mypy==2.5.0 numpy hatchling

$(PYTHON_TESTS): python/tests/requirements.txt
	rm -rf $@
	python3 -m venv $@
	$@/bin/$(PIP) install --no-compile -r $< || { rm -rf $@; exit 1; }

# NetworkX 3.7 asks for Python 3.12, but what the tests use of it runs on 3.11.
bin/networkx-%:
	python3 -m $(PIP) install --no-deps --no-compile --ignore-requires-python --target $@ networkx==$*

$(ORACLES): oracles/requirements.txt
	rm -rf $@
	python3 -m $(PIP) install --target $@ -r $<

$(APIDIFF):
	GOBIN="$(CURDIR)/bin" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@
