name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    # The runner has Docker, so the server tests do not skip. Testcontainers starts one SQL Server for all of them.
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      WAREHOUSE_TEST_SLOW: "1"
      # The runner's chromium cannot start its sandbox, and its Chrome can.
      WAREHOUSE_TEST_CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 11.0.x
      - run: docker info
      - run: bash .ci/run
