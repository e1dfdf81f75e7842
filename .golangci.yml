version: "2"
run:
  build-tags: [browser, slurm]
linters:
  default: standard
  enable: [errorlint, gocognit, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # A bufio.Writer keeps its first error for Flush, which is checked.
      exclude-functions: [(*bufio.Writer).Write, (*bufio.Writer).WriteByte, (*bufio.Writer).WriteString]
    gocognit:
      min-complexity: 35
    staticcheck:
      checks: [all, -QF1005] # math.Pow(x, 2) is clearer than a repeated expression
    misspell:
      ignore-rules: [ans, inh, ines]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
