using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Data;
using ModelDsl.Cli.Errors;
using ModelDsl.Cli.Fitting;
using ModelDsl.Cli.Formatting;
using ModelDsl.Cli.Options;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Dynamic.Library;
using ModelDsl.Language.Interactive;
using ModelDsl.Tables.Cells;

namespace ModelDsl.Cli.Repl;

/// <summary><c>:fit</c>, <c>:emit</c> and <c>:save</c>.</summary>
internal sealed class ModelCommands(Workspace workspace, Terminal terminal, CancellationToken cancellation)
{
    private const string NoModel = "There is no model yet. Start with :fit FORMULA.";

    private Session Session => workspace.Session;

    public int Fit(string subject, Arguments arguments)
    {
        Table table = workspace.RequireTable();
        string model = Choose(subject, arguments.Text(Flags.Model));
        ModelText text = TextOf(model);
        if (!LibraryEntry.IsReference(model) && Session.FindModel(model) is null
            && Session.Classify(model) != EntryKind.Definitions)
        {
            arguments = HoldVariables(text, table, arguments);
        }

        var outputs = new FitOutputs(arguments, workspace.Inputs);
        var job = new FitJob(text, table, arguments, terminal, cancellation);
        string source = arguments.Has(Flags.Loss) ? text.Text : job.Model.Source!;
        FileFit fit = job.Run(
            ShellWords.Join(["modeldsl", "fit", source, .. workspace.TableWords, .. arguments.Words]), cancellation);
        if (fit.Status != FitStatus.Cancelled)
        {
            workspace.Remember(model, fit);
        }

        outputs.Write(fit, terminal);
        return ExitCode.Of(fit.Status);
    }

    public void Emit(string subject)
    {
        if (subject == "" && workspace.LastFit is { } fit)
        {
            EmitCommand.Write(terminal, new(fit.Formula), [.. fit.Model.Inputs, .. fit.Model.Observed], isExact: true);
        }
        else
        {
            EmitCommand.Write(terminal, TextOf(Choose(subject, null)), ColumnNames());
        }
    }

    public void Save(string path)
    {
        path = Path.HasExtension(path) ? path : path + ".fit";
        var file = OutputFile.Claim(":save", path, workspace.Inputs);
        if (!ModelText.IsFitFile(path))
        {
            throw new InputException($":save {path}: it writes a model. Name it as in :save Decay.fit.");
        }

        var settings = new SavedSettings { Name = Path.GetFileNameWithoutExtension(path) };
        string text = workspace.LastFit is { } fit
            ? Session.Save(fit.Formula, fit.Data.Columns.Select(column => column.Name), Fill(settings, fit))
            : Session.Save(TextOf(Choose("", null)).Text, ColumnNames(), settings);
        file.Write(writer => writer.Write(text));
        terminal.Out.WriteLine(PlainText.Line($"Wrote {path}."));
    }

    /// <summary>The formula or the model's name that a command means. A .fit file is loaded first.</summary>
    private string Choose(string subject, string? name)
    {
        if (subject == "")
        {
            return name is null || Session.FindModel(name) is not null
                ? name ?? workspace.LastModel ?? throw new InputException(NoModel)
                : throw new InputException($"There is no model {name}. :vars lists them.");
        }

        if (!ModelText.IsFitFile(subject))
        {
            return subject;
        }

        string[] models =
            [.. workspace.Define(ModelText.Load(CommandText.ExpandHome(subject))).Intersect(Session.ModelNames)];
        return name is null && models is [var only] ? only
            : models.Contains(name) ? name!
            : throw new InputException(models.Length == 0
                ? $"{subject} has no model."
                : $"{subject} has the models {string.Join(", ", models)}. Name one, as in :fit {models[0]}.");
    }

    /// <summary>A model's text with the definitions that it may use.</summary>
    private ModelText TextOf(string model)
    {
        if (!LibraryEntry.IsReference(model))
        {
            return new(Session.FindModel(model) ?? Session.WithDefinitions(model));
        }

        // The user's losses may serve a model of the library, but no function of theirs may change its formula.
        string text = LibraryEntry.Find(model).Text;
        bool isShadowed = Session.FunctionNames.Intersect(
            Editing.Tokens(text).Select(token => text.Substring(token.Start, token.Length))).Any();
        return new(isShadowed ? text : Session.WithDefinitions(text));
    }

    private IEnumerable<string> ColumnNames() => workspace.Table?.Columns.Select(column => column.Name) ?? [];

    /// <summary>Fixes each parameter of a formula that the user has set, unless an option speaks of it.</summary>
    private Arguments HoldVariables(ModelText text, Table table, Arguments arguments)
    {
        string[] held =
        [
            .. ModelChoice.WithInput(text.Parse(table, arguments).GetModel(), text, null, table, arguments).Parameters
                .Where(name => Session.Variables.ContainsKey(name) && !workspace.IsFitted(name))
                .Except(FitSettings.NamedParameters(arguments)),
        ];
        if (held.Length == 0)
        {
            return arguments;
        }

        string[] values = [.. held.Select(name => $"{name}={Numbers.Exact(Session.Variables[name])}")];
        terminal.Note($"You set {string.Join(", ", held)}, so the fit holds {(held.Length == 1 ? "it" : "them")}. "
            + $"To free {(held.Length == 1 ? "it" : "them")}, add --start {string.Join(',', values)}.");
        return Arguments.Parse(FitCommand.Options, [Flags.Fix.Name, string.Join(',', values), .. arguments.Words]);
    }

    private SavedSettings Fill(SavedSettings settings, FileFit fit)
    {
        FittedGroup? group =
            fit.Groups.Where(g => g.Result is not null).OrderBy(g => !g.Result!.Converged).FirstOrDefault();
        foreach (Estimate estimate in group?.Result!.Estimates ?? [])
        {
            (fit.Options.Fixed.ContainsKey(estimate.Name) ? settings.Fixed : settings.Starts)[estimate.Name] =
                estimate.Value;
        }

        foreach ((string name, (double, double) bounds) in fit.Options.Bounds)
        {
            settings.Bounds[name] = bounds;
        }

        settings.Constraints.AddRange(fit.Options.Constraints.Select(constraint => constraint.ToString()));
        (settings.Loss, settings.Scale) = (fit.Options.Loss?.ToString(), fit.Options.Scale?.ToString());
        if (fit.Data.Binding.Spreads.Count > 0)
        {
            terminal.Note("Sigmas and weights from options are not saved. Add them as in: sigma y = 0.1*fitted.");
        }

        if (group?.Label is { } label)
        {
            terminal.Note($"The starts are the values of group \"{label}\".");
        }

        if (group is { Result.Converged: false })
        {
            terminal.Note("The fit did not converge: the starts are only its best point.");
        }

        return settings;
    }
}
