using ModelDsl.Cli.Options;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Storage;

namespace ModelDsl.Cli.Commands;

internal static class Answer
{
    /// <summary>Prints the form that the options ask for, with the warnings first.</summary>
    public static void Print(this IAnswer answer, List<FitWarning> warnings, Arguments arguments, Terminal terminal)
    {
        const int Shown = 20;
        List<Fact> facts = [.. warnings.Take(Shown).Select(warning => new Fact(warning.Code, warning.Message))];
        if (warnings.Count > Shown)
        {
            facts.Add(new("more", $"There are {warnings.Count - Shown} more. --json lists all."));
        }

        if (arguments.Has(Flags.Json))
        {
            terminal.Out.Write(JsonOutput.Document(json =>
            {
                json.WriteWarnings(warnings);
                answer.WriteJson(json);
            }));
        }
        else if (arguments.Has(Flags.Csv))
        {
            TextReport.SayWarnings(terminal, facts);
            answer.WriteCsv(new(terminal.Out));
        }
        else
        {
            TextReport.WriteWarnings(terminal, facts);
            answer.ToGrid().Write(terminal.Out);
        }
    }
}
