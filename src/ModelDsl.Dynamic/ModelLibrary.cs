using System.Collections.Concurrent;
using ModelDsl.Dynamic;
using ModelDsl.Dynamic.Library;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl;

/// <summary>Named models, each with the input x and the observed y. It may be used from several threads.</summary>
public static class ModelLibrary
{
    private static readonly ConcurrentDictionary<string, Model> Compiled = [];

    /// <summary>The names of the models. A later release may add to them, at any place.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. LibraryEntry.All.Select(entry => entry.Name)];

    /// <summary>The model of a name in any letter case. It is compiled once, and its Source is its text.</summary>
    /// <exception cref="ModelSyntaxException">There is no such model.</exception>
    public static Model Get(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        try
        {
            var entry = LibraryEntry.Find(name);
            return Compiled.GetOrAdd(entry.Name, _ => ModelFile.Parse(entry.Text).GetModel());
        }
        catch (LanguageException unknown)
        {
            throw new ModelSyntaxException(unknown);
        }
    }

    /// <summary>
    /// Fits every model that applies to the data, and ranks by AICc those without a serious warning. The list is empty
    /// if there are none. A rank is no evidence of a mechanism.
    /// </summary>
    /// <param name="x">The input, row by row.</param>
    /// <param name="y">What was observed, row by row.</param>
    /// <param name="options">Settings for every fit. They may name no parameter, and no robust loss.</param>
    /// <exception cref="ArgumentException">The data or the options cannot be used; the message says why.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static IReadOnlyList<RankedFit> Suggest(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, FitOptions? options = null) =>
        Ranking.ByAicc(new Screening([x.ToArray(), y.ToArray()], options ?? FitOptions.Default).Sound);
}
