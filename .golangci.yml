version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - unconvert
    - unparam
  exclusions:
    rules:
      # The type of this field differs between platforms.
      - path: internal/bench/memory_unix.go
        linters: [unconvert]
