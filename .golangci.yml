version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - misspell
    - nilerr
    - revive
    - unparam
  exclusions:
    presets:
      - std-error-handling
    rules:
      # These tests type names wrongly on purpose.
      - path: cmd/cli/(root|run)_test\.go
        linters: [misspell]
formatters:
  enable:
    - gofmt
run:
  build-tags:
    - slurm
