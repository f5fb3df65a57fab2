version: "2"

run:
  build-tags: [faults]

linters:
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forcetypeassert
    - gocognit
    - gocritic
    - gosec
    - misspell
    - modernize
    - nilerr
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # A request travels one way: rest -> graph -> db, and the rules import none of them.
    depguard:
      rules:
        rest:
          files: ["**/rest/*.go", "**/rest/wire/*.go", "!$test"]
          deny:
            - { pkg: flsusers/db, desc: rest reaches data only through GraphQL }
            - { pkg: github.com/uptrace/bun, desc: rest reaches data only through GraphQL }
            - { pkg: github.com/jackc/pgx, desc: rest reaches data only through GraphQL }
            - { pkg: database/sql, desc: rest reaches data only through GraphQL }
            - { pkg: flsusers/internal/account, desc: rest holds no rule about users }
        graph:
          files: ["**/graph/*.go", "**/graph/model/*.go", "!$test"]
          deny:
            - { pkg: flsusers/rest, desc: rest calls graph }
            - { pkg: github.com/uptrace/bun, desc: SQL belongs in db }
        db:
          files: ["**/db/*.go", "!$test"]
          deny:
            - { pkg: flsusers/rest, desc: db knows no transport }
            - { pkg: flsusers/graph, desc: db knows no transport }
            - { pkg: net/http, desc: db knows no transport }
        rules:
          files: ["**/internal/account/*.go", "**/internal/password/*.go", "**/internal/dotnet/*.go", "**/internal/charset/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, golang.org/x, github.com/google/uuid]
          deny:
            - { pkg: net/http, desc: the rules know no transport }
            - { pkg: database/sql, desc: the rules know no SQL }
    errcheck:
      exclude-functions: [(io.Closer).Close, (*os.File).Close, (*github.com/jackc/pgx/v5.Conn).Close, (net.Conn).Close, (net.Listener).Close]
    gocognit:
      min-complexity: 30
    staticcheck:
      dot-import-whitelist: [flsusers/server/apitest]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # Tests and the benchmark run programs, read files and draw weak random numbers by design.
      - path: (_test\.go|^bench/|^server/apitest/)
        linters: [gosec]
      - path: _test\.go
        linters: [forcetypeassert, gocognit]
      - path: _test\.go
        text: "dot-imports"

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [goimports]
  settings:
    goimports:
      local-prefixes: [flsusers]
