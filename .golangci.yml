version: "2"
run:
  build-tags: [browser, slurm]
linters:
  default: standard
  enable: [errorlint, gocognit, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    gocognit:
      min-complexity: 35
    misspell:
      ignore-rules: [ans, inh, ines]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
