name: Checks

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

concurrency:
  group: checks-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    # This image comes with Chrome and Firefox, so the script has no browser to install.
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      # The image's `chromium` is a development snapshot, and its Chrome is a release.
      CHROMIUM_PATH: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # The oldest version that the package supports.
          node-version: 20
          cache: npm
      - run: bash .ci/run
      - run: npm run test:full
