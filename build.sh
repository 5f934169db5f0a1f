#!/usr/bin/env bash
# Runs a target of build.cake: ./build.sh [TARGET] [--option=value ...]. With no target, lists them.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# Cake, and .NET on some build servers, would colour a pipe or a file too.
if [ ! -t 1 ] || [ ! -t 2 ]; then
    export NO_COLOR=1
    unset DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION
fi
dotnet tool restore --verbosity quiet >/dev/null
if [ $# -eq 0 ]; then
    exec dotnet cake --description
fi
exec dotnet cake --target="$1" "${@:2}"
