using ModelDsl.Language.Kernels;
using static ModelDsl.Language.CSharp.CodeText;

namespace ModelDsl.Language.CSharp;

/// <summary>
/// Prints the kernel of a model that is no closed formula: a class for each piece, and one that joins them.
/// </summary>
internal sealed class PieceWriter(CodeText code, KernelLabels labels)
{
    private const string Composition = "global::ModelDsl.Calculus.Composition";

    /// <summary>Prints any kernel. Either way <see cref="FileWriter.NewKernel"/> makes it.</summary>
    public static void Write(
        CodeText code, KernelProgram program, KernelLabels labels, string name, IEnumerable<string> formulas)
    {
        if (program.Piece is null)
        {
            new KernelWriter(code, program, labels).Write(name, formulas);
            return;
        }

        var writer = new PieceWriter(code, labels);
        string joined = writer.Piece(program, name + "Formula", labels.Outputs, formulas);
        if (program.Piece.Flow is { } flow)
        {
            joined = $"{Composition}.With({joined}, {Composition}.States(Flow, {Digits(labels.Columns.Count)}))";
        }

        var members = program.Piece.Flow is null ? [] : writer.Flow(program.Piece.Flow, name);
        code.Gap();
        code.Line($"file static class {name}");
        code.Open();
        if (members.Count > 0)
        {
            code.Line("private static Dynamics Flow => new()");
            code.Open();
            members.ForEach(code.Line);
            code.Close("};");
            code.Gap();
        }

        code.Line($"public static Kernel Create() => {Composition}.Whole(");
        code.Line($"    {joined});");
        code.Close();
    }

    private static string List<T>(IEnumerable<T> items, Func<T, string> print) => $"[{Commas(items.Select(print))}]";

    private string Piece(
        KernelProgram program, string name, IReadOnlyList<string> outputs, IEnumerable<string> formulas)
    {
        new KernelWriter(code, program, new(labels.Parameters, [.. labels.Columns, .. program.Piece!.Names], outputs))
            .Write(name, formulas);
        string joined = $"new {name}()";
        for (int k = program.Piece.Inners.Count; k > 0; k--)
        {
            var inner = program.Piece.Inners[k - 1];
            string kind = inner.IsRoot ? "Root" : "Integral", own = name + kind + Digits(k);
            string body = Piece(
                inner.Body,
                own,
                ["body"],
                [$"The {(inner.IsRoot ? "equation for" : "integrand over")} {inner.Variable}."]);
            string ends = Piece(inner.Ends, own + "Ends", ["low", "high"], [$"The ends of {inner.Variable}."]);
            joined = $"{Composition}.With({joined}, {Composition}.{kind}({body}, {ends}, {Literal(inner.Variable)}))";
        }

        return joined;
    }

    /// <summary>Prints its kernels, and gives the lines that describe it to the solver.</summary>
    private List<string> Flow(FlowProgram flow, string owner)
    {
        var system = flow.System;
        var events = flow.Events.Distinct().Select(
            (program, k) => (program, Kernel(program, "Event" + Digits(k + 1), "after", "The states after an event.")))
            .ToDictionary(pair => pair.program, pair => pair.Item2);
        return
        [
            $"States = {List(system.States, Literal)},",
            $"Shown = {List(flow.Shown, Digits)},",
            $"Inputs = {List(system.Inputs, Literal)},",
            $"Signals = {List(system.Signals, Digits)},",
            $"Start = {Number(system.Start)},",
            $"Initial = {Kernel(flow.Initial, "Initial", "initial", "The initial values.")},",
            $"Rates = {Kernel(flow.Rates, "Rates", "rate", "The derivatives by time.")},",
            $"Jacobian = {Kernel(flow.Jacobian, "Jacobian", "slope", "Their derivatives by the inputs and the states.")},",
            .. flow.Switches is null ? [] : (string[])[$"Switches = {Kernel(flow.Switches, "Switches", "level", "The modes and levels of the switches.")},"],
            $"Events = {List(flow.Events, program => events[program])},",
        ];

        string Kernel(KernelProgram program, string role, string output, string remark)
        {
            string[] outputs = [.. Enumerable.Range(1, program.Outputs).Select(k => output + Digits(k))];
            new KernelWriter(code, program, new(labels.Parameters, flow.Columns, outputs)).Write(
                owner + role, [remark]);
            return $"new {owner}{role}()";
        }
    }
}
