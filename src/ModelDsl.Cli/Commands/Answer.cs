using ModelDsl.Cli.Data;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Commands;

internal static class Answer
{
    /// <summary>Prints the form that the options ask for, with the warnings first.</summary>
    public static void Print(this IAnswer answer, List<Notice> warnings, Arguments arguments, Terminal terminal)
    {
        const int Shown = 20;
        List<Fact> facts = [.. warnings.Take(Shown).Select(warning => new Fact(warning.Code, warning.Message))];
        if (warnings.Count > Shown)
        {
            facts.Add(new("more", $"There are {warnings.Count - Shown} more. --json lists all."));
        }

        if (arguments.Has(Flags.Json))
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                JsonReport.WriteWarnings(json, warnings);
                answer.WriteJson(json);
            });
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
