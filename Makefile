VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
BUILD    = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
FUZZTIME ?= 1m
# The commit of the last release, which `make upgrade` holds today's code to.
RELEASED ?= 17924a2

.PHONY: help build demo check test race lint generate check-generated fuzz faults upgrade postgresql-versions old-server postfix deploy e2e baseline bench release check-release

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' Makefile | expand -t 18

build: ## Build ./flsusers
	$(BUILD) -o flsusers ./cmd/flsusers

demo: ## Serve the demo data
	go run ./cmd/flsusers serve --demo

check: ## Before a commit: generate, lint and run the Go tests (needs Node)
	$(MAKE) generate
	$(MAKE) lint test

test: ## Run the Go tests
	go test ./...

race: ## Run them under the race detector
	go test -race -timeout 30m ./...

lint: ## Run go vet and golangci-lint
	go vet -tags faults,upgrade,mono,postfix,deploy ./...
	go tool -modfile tools/go.mod golangci-lint run

generate: e2e/node_modules ## Regenerate code from schema.graphqls, the operations and the pages' TypeScript
	go tool gqlgen generate
	go tool genqlient rest/internal/api/genqlient.yaml
	for config in console/internal/*/api/genqlient.yaml; do go tool genqlient "$$config" || exit 1; done
	go tool genqlient examples/script/genqlient.yaml
	e2e/node_modules/.bin/tsc -p console/playground
	e2e/node_modules/.bin/tsc -p console

check-generated: generate ## Fail if generated code or go.mod is not as committed
	go mod tidy -diff
	@git status --porcelain graph/internal/executable graph/model/generated.go rest/internal/api/generated.go console/internal/*/api/generated.go examples/script/generated.go console/assets/*.js console/playground/assets | (! grep .)

fuzz: ## Fuzz each parser for FUZZTIME
	@git grep -o '^func Fuzz[A-Za-z]*' -- '*_test.go' | while IFS=': ' read -r file _ name; do \
		go test "./$$(dirname "$$file")" -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 2s || exit 1; \
	done

faults: ## Crash, fail over, pool and restore real processes, with retries and webhooks (needs PgBouncer)
	go test -tags faults -count 1 -v ./e2e/faults

upgrade: ## Compare exported names with the last release, and serve beside it (needs git's history)
	RELEASED=$(RELEASED) go test -tags upgrade -count 1 -v ./e2e/upgrade
	go test -tags upgrade -count 1 -v ./e2e/sequence -run Release

# The oldest and the newest that the manual promises. Under root, PostgreSQL runs as another user, who must reach them.
POSTGRESQL_VERSIONS ?= 13 18
POSTGRESQL_DIR      ?= /var/tmp/flsusers-postgresql

postgresql-versions: $(POSTGRESQL_VERSIONS:%=$(POSTGRESQL_DIR)-%) ## Run the Go tests on the oldest and the newest PostgreSQL (needs micromamba)
	@for dir in $^; do \
		"$$dir/bin/postgres" --version && TEST_DATABASE_URL= PATH="$$dir/bin:$$PATH" go test -count 1 ./... || exit 1; \
	done

$(POSTGRESQL_DIR)-%:
	micromamba create --yes --quiet --prefix $@ --override-channels --channel conda-forge postgresql=$*

old-server: ## Run the old server's class and a .NET caller against the service (needs Mono)
	go test -tags mono -count 1 -v ./e2e/oldserver

postfix: ## Send mail through a real Postfix (needs Postfix, Dovecot, and root or sudo)
	go test -tags postfix -count 1 -v $(if $(filter 0,$(shell id -u)),,-exec 'sudo -E env "PATH=$(PATH)"') ./e2e/postfix

deploy: ## Run examples/deploy in a real nginx, and check its unit (needs nginx and systemd-analyze)
	go test -tags deploy -count 1 -v ./e2e/deploy

# Under root, Gitea runs as another user, who must reach it.
APPS_DIR ?= /var/tmp/flsusers-apps

e2e: build e2e/node_modules examples/web/node_modules bench/peer/node_modules $(APPS_DIR) ## Test the pages, stock clients and apps, the HTTP audits and the schema baseline (needs Node, Chromium, oathtool, zbarimg, nginx, Debian's apache2-bin and mod_auth_openidc, and micromamba)
	e2e/node_modules/.bin/tsc -p bench/peer
	cd e2e && PATH="$$PATH:$(APPS_DIR)/bin" npm test

$(APPS_DIR):
	micromamba create --yes --quiet --prefix $@ --override-channels --channel conda-forge gitea=1.25 'oauth2-proxy>=7.15' git

baseline: e2e ## Make today's schema the one that later ones must not break
	cp schema.graphqls e2e/schema-baseline.graphqls

# PostGraphile needs a newer Node than Debian has.
NODE_DIR ?= /var/tmp/flsusers-node

# Allocations and statements are also compared with this release, since small losses add up from one release to the next.
EARLIER ?= 4d93b1a

bench: build bench/peer/node_modules dist/$(RELEASED)/flsusers dist/$(EARLIER)/flsusers $(NODE_DIR) ## Measure beside the last release, PostGraphile and bare SQL (needs Linux, Node, micromamba and git's history)
	PATH="$(NODE_DIR)/bin:$$PATH" go run ./bench -released dist/$(RELEASED)/flsusers -earlier dist/$(EARLIER)/flsusers $(BENCHFLAGS)

$(NODE_DIR):
	micromamba create --yes --quiet --prefix $@ --override-channels --channel conda-forge nodejs=26

dist/%/flsusers: VERSION = $*
dist/%/flsusers:
	mkdir -p $(@D)/.source && git archive $* | tar -x -C $(@D)/.source
	cd $(@D)/.source && $(BUILD) -o ../flsusers ./cmd/flsusers
	rm -r $(@D)/.source

release: ## Write an archive for each platform to dist/, with the binary and the source that the docs link to
	rm -rf dist
	@for platform in $(PLATFORMS); do \
		name=flsusers-$(VERSION)-$${platform%/*}-$${platform#*/}; echo dist/$$name.tar.gz; \
		GOOS=$${platform%/*} GOARCH=$${platform#*/} $(BUILD) -o dist/$$name/ ./cmd/flsusers && \
		git archive HEAD | tar -x -C dist/$$name && \
		tar -czf dist/$$name.tar.gz -C dist $$name && rm -r dist/$$name || exit 1; \
	done
	cd dist && shasum -a 256 *.tar.gz > SHA256SUMS

# Only for this platform, since compiling the others takes ten minutes.
check-release: PLATFORMS = $(shell go env GOOS)/$(shell go env GOARCH)
check-release: release ## Run the main job from an archive, and from `go install` in a clone
	.ci/check-release

%/node_modules: %/package-lock.json
	cd $* && npm ci --no-audit --no-fund
	touch $@
