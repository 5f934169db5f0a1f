using System.Reflection;
using Microsoft.Extensions.Configuration;
using Sublinear.AspNetCore;
using Sublinear.Cli;
using Sublinear.Hosting;

namespace Sublinear.Server;

/// <summary>The command line's settings, by name. Each is an option of the recommender or of its API.</summary>
internal sealed class Settings
{
    private static readonly PropertyInfo[] Options =
        [.. typeof(LiveRecommenderOptions).GetProperties(), .. typeof(SublinearApiOptions).GetProperties()];

    private readonly ILookup<Type?, KeyValuePair<string, string?>> _byOwner;

    /// <exception cref="UsageException">A name is unknown, or a time is not spelt as one.</exception>
    public Settings(Dictionary<string, string?> given) =>
        _byOwner = given.ToLookup(setting => OptionFor(setting.Key, setting.Value).DeclaringType);

    /// <exception cref="UsageException">A value is not of its option's type.</exception>
    public T ApplyTo<T>(T options)
    {
        try
        {
            new ConfigurationBuilder().AddInMemoryCollection(_byOwner[typeof(T)]).Build()
                .Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
            return options;
        }
        catch (InvalidOperationException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    private static PropertyInfo OptionFor(string name, string? value)
    {
        PropertyInfo option =
            Array.Find(Options, each => each.Name.Equals(name.Split(':')[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException(
                $"'{name}' is not an option. They are {string.Join(", ", Options.Select(each => each.Name))}.");

        // A bare number would be read as days.
        return option.PropertyType != typeof(TimeSpan) || value?.Contains(':') == true
            ? option
            : throw new UsageException($"{option.Name} takes hours:minutes:seconds, such as 00:05:00, not '{value}'.");
    }
}
