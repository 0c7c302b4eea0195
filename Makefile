# Each target installs the system packages that it needs. `make help` lists them.

VERSION := 0.1.0

# ARGS passes arguments to run, soak and bench: make run ARGS='--view color model.glb'
ARGS :=
# PKGS narrows test and lint to some packages: make lint PKGS=./gpu/...
PKGS := ./...

# The packages with concurrent code, which are tested again under the race detector.
RACE_PKGS := ./reference ./scene/model ./internal/glsl ./tools/spirvgen ./shaderfile ./viewer ./cmd/depthlookup
# The packages whose tests draw, which are tested again on a second driver.
GPU_PKGS := ./gpu/... ./passes ./render ./shaderfile ./ui ./viewer ./cli/internal/check ./examples/...
SHADER_DIRS := shaders gpu/graph examples/explicit

# The linter is kept outside go.mod, so that its dependencies are not the
# product's, and outside the checkout, so that a fresh clone need not build it.
LINTER_VERSION := v2.15.0
LINTER_DIR := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/depthlookup/golangci-lint-$(LINTER_VERSION)

LDFLAGS_GO := -X github.com/depthlookup/depthlookup/cli.version=$(VERSION)
# The C++ code needs the variant of the toolchain that has POSIX threads.
MINGW := CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc-posix CXX=x86_64-w64-mingw32-g++-posix

# On macOS the program links MoltenVK, which may be in a Vulkan SDK that was only unpacked.
ifeq ($(and $(VULKAN_SDK),$(shell uname -s)),Darwin)
export CGO_LDFLAGS += -L$(VULKAN_SDK)/lib -Wl,-rpath,$(VULKAN_SDK)/lib
endif

.PHONY: build run test test-platforms lint compat generate soak bench pictures dist wayland headless windows help
.NOTPARALLEL:

build: ## build bin/depthlookup
	@scripts/packages.sh build
	go build -trimpath -ldflags '$(LDFLAGS_GO)' -o bin/depthlookup ./cmd/depthlookup

run: ## open the window or, with no display, render a picture; ARGS passes arguments
	@scripts/packages.sh build run
	@$(MAKE) --no-print-directory build
	@scripts/run.sh bin/depthlookup $(ARGS)

test: ## run the tests on a display of their own; PKGS=./gpu/... narrows them
	@scripts/packages.sh build run test
	scripts/xvfb.sh go test -timeout 30m $(PKGS)
ifeq ($(PKGS),./...)
	scripts/xvfb.sh go test -timeout 30m -race -short $(RACE_PKGS)
endif

test-platforms: build wayland headless windows ## test on a second driver, on Wayland, under Wine and with no display
	@scripts/packages.sh run test platforms
	scripts/xvfb.sh scripts/swiftshader.sh go test -timeout 30m -count 1 $(GPU_PKGS)
	scripts/xvfb.sh scripts/wine.sh go test -timeout 30m -count 1 -tags platforms ./internal/platforms

lint: ## check the code, the SPIR-V, go.mod and the scripts; PKGS=./gpu/... checks only that code
	@scripts/packages.sh build lint
	@test -x '$(LINTER_DIR)/golangci-lint' || { echo 'Building golangci-lint $(LINTER_VERSION), once.'; \
		GOBIN='$(LINTER_DIR)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION); }
	@files=$$(gofmt -l $(PKGS:/...=)) && test -z "$$files" || { echo 'Run gofmt -w' $$files >&2; exit 1; }
	go vet $(PKGS)
	'$(LINTER_DIR)/golangci-lint' run $(PKGS)
ifeq ($(PKGS),./...)
	for dir in $(SHADER_DIRS); do go run -C $$dir '$(CURDIR)/tools/spirvgen' -check || exit; done
	go mod tidy -diff
	shellcheck scripts/*.sh .ci/run
endif

compat: build ## check that all that worked at each release still works
	@scripts/packages.sh run display compat
	scripts/xvfb.sh scripts/compat.sh bin/depthlookup

generate: ## compile the shaders that have changed
	@scripts/packages.sh shaders
	go generate ./...

soak: ## draw 100,000 frames with random changes on each driver, under validation and cgo's checks
	@scripts/packages.sh build run test
	GOEXPERIMENT=cgocheck2 go test ./render -run TestSoak -timeout 0 -soak-frames 100000 $(ARGS)
	scripts/swiftshader.sh go test ./render -run TestSoak -timeout 0 -soak-frames 100000 $(ARGS)

bench: build ## measure speed and memory against vkcube
	@scripts/packages.sh run display bench
	scripts/xvfb.sh go run ./tools/bench $(ARGS)

pictures: build ## remake the pictures in the README and docs
	@scripts/packages.sh run display openimageio-tools
	scripts/xvfb.sh scripts/pictures.sh

dist: build headless windows ## pack a .deb, a .tar.gz with and one without the window, and a Windows .zip into dist/
	@scripts/packages.sh dist
	scripts/dist.sh bin/depthlookup $(VERSION) dist

wayland: ## build bin/depthlookup-wayland, which opens its window without X11
	@scripts/packages.sh wayland
	go build -trimpath -tags wayland -ldflags '$(LDFLAGS_GO)' -o bin/depthlookup-wayland ./cmd/depthlookup

headless: ## build bin/depthlookup-headless, which has no window and needs no display library
	@scripts/packages.sh headless
	go build -trimpath -tags headless -ldflags '$(LDFLAGS_GO)' -o bin/depthlookup-headless ./cmd/depthlookup

windows: ## cross-compile bin/depthlookup.exe
	@scripts/packages.sh windows
	$(MINGW) go build -trimpath -ldflags '$(LDFLAGS_GO) -extldflags=-static' -o bin/depthlookup.exe ./cmd/depthlookup

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
