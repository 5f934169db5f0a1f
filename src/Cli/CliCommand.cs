using System.CommandLine;

namespace Sublinear.Cli;

/// <summary>
/// A command of the tool. To add one, derive from this in Commands/, and list it in <see cref="Program"/>.
/// </summary>
/// <remarks>
/// The constructor gives <see cref="Takes"/> the arguments and options, which <see cref="Declare"/> makes.
/// <see cref="Run"/> throws <see cref="UsageException"/> for bad usage, and lets the library's
/// exceptions pass as bad input.
/// </remarks>
internal abstract class CliCommand : Command
{
    /// <param name="name">The word that selects it.</param>
    /// <param name="description">One sentence, for the help.</param>
    /// <param name="examples">Command lines for the help, without the word "sublinear".</param>
    protected CliCommand(string name, string description, params string[] examples)
        : base(name, description) => Examples = examples;

    public IReadOnlyList<string> Examples { get; }

    /// <summary>The options that every command takes.</summary>
    public CommonOptions Common { get; } = new();

    public int Execute(Invocation run)
    {
        using (run)
        {
            Run(run);
            run.Finish();
            return ExitStatus.Done;
        }
    }

    /// <summary>
    /// Adds the command's own arguments and options, then the common ones whose names are free. Call it once.
    /// </summary>
    protected void Takes(params ReadOnlySpan<Symbol> symbols)
    {
        foreach (Symbol symbol in (ReadOnlySpan<Symbol>)[.. symbols, .. Common.All])
        {
            if (symbol is Argument argument)
            {
                Add(argument);
            }
            else if (Options.All(option => option.Name != symbol.Name))
            {
                Add((Option)symbol);
            }
        }
    }

    protected abstract void Run(Invocation run);
}
