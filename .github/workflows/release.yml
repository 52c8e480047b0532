# Untried: this workflow has never run on GitHub. The scripts that it calls have run as root on Debian 12.
# It keeps the files of a release as an artifact of the run, and publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  release:
    runs-on: ubuntu-latest
    # The oldest glibc that the files run on is at most the container's.
    container: debian:12
    timeout-minutes: 30
    steps:
      - name: Install the tools
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates curl git libicu72 procps gcc libc6-dev make \
            python3-build python3-pandas python3-pip python3-scipy python3-venv python3-wheel r-base-dev r-cran-matrix
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
        with:
          # The release is built from a clone of the checkout.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: The tag names the version
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - name: Build with scripts/release, and try each file
        run: scripts/check-install release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release
