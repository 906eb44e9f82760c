name: Windows installer

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - run: python installers/build.py

      - name: Install, test and uninstall
        shell: pwsh
        run: |
          function Invoke-Program($program, $arguments) {
            $status = (Start-Process $program $arguments -Wait -PassThru).ExitCode
            if ($status -ne 0) { throw "$program exited with $status" }
          }
          $folder = "$env:RUNNER_TEMP\Mühendislik İşleri\Kesit"
          Invoke-Program (Get-Item dist\*-setup.exe).FullName "/S /D=$folder"
          foreach ($language in "tr", "en") {
            try { Invoke-Program "$folder\kesit-desktop.exe" "--self-test build\self-test\$language --language $language" }
            finally { Get-Content "build\self-test\$language\report.txt" }
          }
          & "$folder\kesit.exe" verify
          if ($LASTEXITCODE -ne 0) { throw "kesit verify exited with $LASTEXITCODE" }
          Invoke-Program "$folder\uninstall-kesit.exe" "/S"
          if (Test-Path "$folder\kesit.exe") { throw "The uninstaller left the program behind" }

      - uses: actions/upload-artifact@v4
        with:
          name: Kesit-windows
          path: dist/
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: self-test
          path: build/self-test/
