# Untried: this workflow has never run on GitHub. The script that it calls has run as root on Debian 12.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages.
    container: debian:12
    timeout-minutes: 30
    steps:
      - name: Install what checkout and .NET need
        run: |
          apt-get update
          apt-get install -y --no-install-recommends bzip2 ca-certificates curl git libicu72 procps
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
        with:
          # .ci/run installs from clones of the checkout.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run
