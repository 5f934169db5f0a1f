#!/usr/bin/env pwsh
# Runs a target of build.cake: ./build.ps1 [TARGET] [--option=value ...]. With no target, lists them.
$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = '1'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'
$colours = $env:NO_COLOR, $env:DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION
Push-Location $PSScriptRoot
try {
    # Cake, and .NET on some build servers, would colour a pipe or a file too.
    $piped = $MyInvocation.PipelinePosition -lt $MyInvocation.PipelineLength
    if ($piped -or [Console]::IsOutputRedirected -or [Console]::IsErrorRedirected) {
        $env:NO_COLOR, $env:DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION = '1', $null
    }
    dotnet tool restore --verbosity quiet | Out-Null
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
    if ($args.Count -eq 0) {
        dotnet cake --description
    } else {
        $options = @($args | Select-Object -Skip 1)
        dotnet cake "--target=$($args[0])" @options
    }
    exit $LASTEXITCODE
} finally {
    $env:NO_COLOR, $env:DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION = $colours
    Pop-Location
}
