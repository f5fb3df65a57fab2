version: "2"

run:
  build-tags: [faults, upgrade, mono, postfix, deploy]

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
    misspell:
      ignore-rules: [nominativo, responsable] # Italian and French headings of member lists.
    # Each folder imports only those that come after it in docs/architecture.md.
    depguard:
      rules:
        server:
          files: ["${base-path}/server/*.go", "!$test"]
          deny:
            - { pkg: flsusers/cmd, desc: cmd wires the server }
        translations:
          files: ["${base-path}/rest/**", "${base-path}/console/**", "!**/pagetest/**", "!$test"]
          deny:
            - { pkg: flsusers/server, desc: the server assembles them }
            - { pkg: flsusers/db, desc: they reach data only through GraphQL }
            - { pkg: github.com/uptrace/bun, desc: they reach data only through GraphQL }
            - { pkg: github.com/jackc/pgx, desc: they reach data only through GraphQL }
            - { pkg: database/sql, desc: they reach data only through GraphQL }
            - { pkg: flsusers/internal/account, desc: they hold no rule about users }
        rest:
          files: ["${base-path}/rest/**", "!$test"]
          deny:
            - { pkg: flsusers/console, desc: the two translations do not know each other }
        console:
          files: ["${base-path}/console/**", "!$test"]
          deny:
            - { pkg: flsusers/rest, desc: the two translations do not know each other }
        # An area of the console imports its own packages and page. A new area needs a rule like these, and a line under page.
        signin:
          files: ["${base-path}/console/internal/signin/**"]
          list-mode: lax
          allow: [flsusers/console/internal/signin, flsusers/console/internal/page]
          deny: &other-areas
            - { pkg: flsusers/console, desc: an area imports page and no other area }
        security:
          files: ["${base-path}/console/internal/security/**"]
          list-mode: lax
          allow: [flsusers/console/internal/security, flsusers/console/internal/page]
          deny: *other-areas
        members:
          files: ["${base-path}/console/internal/members/**"]
          list-mode: lax
          allow: [flsusers/console/internal/members, flsusers/console/internal/page]
          deny: *other-areas
        upload:
          files: ["${base-path}/console/internal/upload/**"]
          list-mode: lax
          allow: [flsusers/console/internal/upload, flsusers/console/internal/page]
          deny: *other-areas
        admin:
          files: ["${base-path}/console/internal/admin/**"]
          list-mode: lax
          allow: [flsusers/console/internal/admin, flsusers/console/internal/page]
          deny: *other-areas
        oversight:
          files: ["${base-path}/console/internal/oversight/**"]
          list-mode: lax
          allow: [flsusers/console/internal/oversight, flsusers/console/internal/page]
          deny: *other-areas
        page:
          files:
            - "${base-path}/console/internal/**"
            - "!${base-path}/console/internal/signin/**"
            - "!${base-path}/console/internal/security/**"
            - "!${base-path}/console/internal/members/**"
            - "!${base-path}/console/internal/upload/**"
            - "!${base-path}/console/internal/admin/**"
            - "!${base-path}/console/internal/oversight/**"
          list-mode: lax
          allow: [flsusers/console/internal/page]
          deny: *other-areas
        graph:
          files: ["${base-path}/graph/**", "!$test"]
          deny:
            - { pkg: flsusers/server, desc: the server assembles graph }
            - { pkg: flsusers/rest, desc: rest calls graph }
            - { pkg: flsusers/console, desc: the console calls graph }
            - { pkg: github.com/uptrace/bun, desc: SQL belongs in db }
            - { pkg: database/sql, desc: SQL belongs in db }
        dispatch:
          files: ["${base-path}/internal/dispatch/**", "!$test"]
          deny:
            - { pkg: flsusers/server, desc: it only joins db and the senders }
            - { pkg: flsusers/rest, desc: it only joins db and the senders }
            - { pkg: flsusers/console, desc: it only joins db and the senders }
            - { pkg: flsusers/graph, desc: it only joins db and the senders }
            - { pkg: github.com/uptrace/bun, desc: SQL belongs in db }
            - { pkg: database/sql, desc: SQL belongs in db }
        db:
          files: ["${base-path}/db/**", "!$test"]
          deny:
            - { pkg: flsusers/server, desc: db knows no transport }
            - { pkg: flsusers/rest, desc: db knows no transport }
            - { pkg: flsusers/console, desc: db knows no transport }
            - { pkg: flsusers/graph, desc: db knows no transport }
            - { pkg: net/http, desc: db knows no transport }
        internal:
          files: ["${base-path}/internal/**", "!${base-path}/internal/dispatch/**", "!**/logouttest/**", "!$test"]
          deny:
            - { pkg: flsusers/server, desc: internal is the lowest row }
            - { pkg: flsusers/rest, desc: internal is the lowest row }
            - { pkg: flsusers/console, desc: internal is the lowest row }
            - { pkg: flsusers/graph, desc: internal is the lowest row }
            - { pkg: flsusers/db, desc: internal is the lowest row }
            - { pkg: database/sql, desc: internal knows no SQL }
            - { pkg: github.com/uptrace/bun, desc: internal knows no SQL }
            - { pkg: github.com/jackc/pgx, desc: internal knows no SQL }
            - { pkg: github.com/99designs/gqlgen, desc: internal knows no GraphQL }
            - { pkg: github.com/vektah/gqlparser, desc: internal knows no GraphQL }
        rules:
          files: ["${base-path}/internal/account/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x
            - github.com/google/uuid
            # These are only data.
            - flsusers/internal/day
            - flsusers/internal/refusal
            - flsusers/internal/texts
            - github.com/trustelem/zxcvbn/frequency
          deny:
            - { pkg: net/http, desc: the rules are pure }
    errcheck:
      exclude-functions: [(io.Closer).Close, (*os.File).Close, (*github.com/jackc/pgx/v5.Conn).Close, (net.Conn).Close, (net.Listener).Close]
    gocognit:
      min-complexity: 30
    staticcheck:
      dot-import-whitelist: [flsusers/server/apitest, flsusers/console/internal/page/pagetest]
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
      - path: (_test\.go|/pagetest/)
        text: "dot-imports"

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [goimports]
  settings:
    goimports:
      local-prefixes: [flsusers]
