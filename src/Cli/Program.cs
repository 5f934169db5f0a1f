using System.CommandLine;
using Sublinear.Cli.Commands;
using Sublinear.Cli.Output;

namespace Sublinear.Cli;

/// <summary>The <c>sublinear</c> command.</summary>
internal static class Program
{
    public static Command Root(Action<Invocation, ServeRequest> serve) => new MainCommand
    {
        new InfoCommand(),
        new SvdCommand(),
        new RecommendCommand(),
        new TrainCommand(),
        new EvaluateCommand(),
        new ServeCommand(serve),
        new RidgeCommand(),
        new LeverageCommand(),
        new ClassifyCommand(),
        new EvolveCommand(),
        new SparsifyCommand(),
        new SchattenCommand(),
        new ConvertCommand(),
        new LearnCommand(),
    };

    /// <summary>Runs a command line, and returns its <see cref="ExitStatus"/>.</summary>
    public static int Run(
        string[] arguments, Terminal terminal, Interruption interruption,
        Action<Invocation, ServeRequest>? serve = null)
    {
        if (arguments.Length == 0)
        {
            Run(["--help"], terminal with { Output = terminal.Error }, interruption);
            return ExitStatus.BadUsage;
        }

        serve ??= (_, _) => ServerProgram.Run(arguments[1..]);

        // An id may start with '@', which the parser would otherwise take for a file of more arguments.
        ParseResult parsed = Root(serve).Parse(arguments, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new UsageException(Mistakes(parsed));
            }

            return parsed.Action is null && parsed.CommandResult.Command is CliCommand command
                ? command.Execute(new(parsed, command.Common, terminal, interruption))
                : parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error });
        }
        catch (Exception failure)
        {
            string help = parsed.CommandResult.Command is CliCommand command
                ? $"sublinear {command.Name}"
                : "sublinear";
            Exception cause = interruption.Token.IsCancellationRequested ? new OperationCanceledException() : failure;
            return ExitStatus.Explain(cause, help, terminal);
        }
    }

    private static string Mistakes(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is MainCommand root && parsed.UnmatchedTokens is [string word, ..])
        {
            IEnumerable<string> commands = root.Subcommands.Select(each => each.Name);
            return $"'{word}' is not a command. They are {string.Join(", ", commands)}.";
        }

        return string.Join('\n', parsed.Errors.Select(error => error.Message).Distinct());
    }

    private static int Main(string[] arguments)
    {
        PackagedCore.Register();
        using var interruption = Interruption.OnSignals();
        return Run(arguments, Terminal.OfProcess(), interruption);
    }
}
