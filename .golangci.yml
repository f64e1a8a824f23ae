version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Each floor imports only those below it; docs/architecture.md lists them.
      rules:
        product:
          files: ['!$test', '!**/internal/testing/**', '!**/tui/internal/uitest/**']
          deny:
            - pkg: github.com/saddle/saddle/internal/testing
            - pkg: github.com/saddle/saddle/tui/internal/uitest
        tui:
          files: ['${base-path}/tui/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
        lab:
          files: ['${base-path}/internal/lab/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
        files:
          files: ['${base-path}/internal/files/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
            - pkg: github.com/saddle/saddle/internal/lab
        samples:
          files: ['${base-path}/samples/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
            - pkg: github.com/saddle/saddle/internal/lab
            - pkg: github.com/saddle/saddle/internal/files
        solve:
          files: ['${base-path}/solve/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
            - pkg: github.com/saddle/saddle/internal/lab
            - pkg: github.com/saddle/saddle/internal/files
            - pkg: github.com/saddle/saddle/samples
        terms:
          files: ['${base-path}/linops/**', '${base-path}/prox/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
            - pkg: github.com/saddle/saddle/internal/lab
            - pkg: github.com/saddle/saddle/internal/files
            - pkg: github.com/saddle/saddle/samples
            - pkg: github.com/saddle/saddle/solve
        kernel:
          files: ['${base-path}/internal/kernel/**', '!$test']
          deny:
            - pkg: github.com/saddle/saddle/cli
            - pkg: github.com/saddle/saddle/internal/app
            - pkg: github.com/saddle/saddle/tui
            - pkg: github.com/saddle/saddle/internal/lab
            - pkg: github.com/saddle/saddle/internal/files
            - pkg: github.com/saddle/saddle/samples
            - pkg: github.com/saddle/saddle/solve
            - pkg: github.com/saddle/saddle/linops
            - pkg: github.com/saddle/saddle/prox
    errcheck:
      # A failed write to the terminal has nowhere to be reported.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
