name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    # Debian 12 has the formatter and the linter that the source is held to.
    container:
      image: debian:12
      options: --cap-add=SYS_PTRACE --init
    env:
      CCACHE_DIR: /ccache
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates bzip2 zstd
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
      - uses: actions/cache@v5
        with:
          path: /ccache
          key: ccache-${{ github.sha }}
          restore-keys: ccache-
      - run: .ci/run
