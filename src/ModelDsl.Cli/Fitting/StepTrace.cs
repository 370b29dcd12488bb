using ModelDsl.Cli.Formatting;

namespace ModelDsl.Cli.Fitting;

/// <summary>The table of <c>--trace</c>: a line for each step of the solver.</summary>
internal sealed class StepTrace(TextWriter writer, Model model)
{
    private bool _started;

    public void Write(Iteration iteration)
    {
        // The parameters of a joint fit are not those of the model, and may be thousands.
        int shown = iteration.Parameters.Count == model.Parameters.Count ? Math.Min(model.Parameters.Count, 12) : 0;
        if (!_started)
        {
            WriteLine("step", "cost", "damping", "change", model.Parameters.Take(shown));
            _started = true;
        }

        WriteLine(
            $"{iteration.Number}",
            Numbers.Rounded(iteration.Cost, 12),
            Numbers.Rounded(iteration.Damping, 3),
            Numbers.Rounded(iteration.Step, 3),
            iteration.Parameters.Take(shown).Select(value => Numbers.Rounded(value, 8)));
    }

    private void WriteLine(string step, string cost, string damping, string change, IEnumerable<string> values) =>
        writer.WriteLine($"{step,5} {cost,18} {damping,9} {change,9}{string.Concat(values.Select(v => $" {v,14}"))}");
}
