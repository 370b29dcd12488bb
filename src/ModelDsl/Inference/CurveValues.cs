using System.Buffers;
using ModelDsl.Evaluation;

namespace ModelDsl.Inference;

/// <summary>
/// A model's observed values for a row or for columns: directly for an explicit closed formula, and by its
/// <see cref="Response"/> for any other.
/// </summary>
internal sealed class CurveValues(ResidualModel model)
{
    private readonly RowRunner _runner = new(model);

    public double At(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, int equation) =>
        _runner.Takes(inputs.Length, parameters.Length, equation)
            ? _runner.Value(inputs, parameters, equation)
            : new Response(model, parameters, equation).At(inputs);

    public unsafe void Fill(
        ReadOnlySpan<ReadOnlyMemory<double>> inputs, ReadOnlySpan<double> parameters, int equation, Span<double> values)
    {
        using var pins = new Lease<MemoryHandle>(inputs.Length);
        using var columns = new Lease<PinnedColumn>(inputs.Length);
        pins.Span.Clear();
        try
        {
            for (int c = 0; c < inputs.Length; c++)
            {
                pins.Array[c] = inputs[c].Pin();
                columns.Array[c] = new((double*)pins.Array[c].Pointer, inputs[c].Length);
            }

            Fill(columns.Span, parameters, equation, values);
        }
        finally
        {
            foreach (ref MemoryHandle pin in pins.Span)
            {
                pin.Dispose();
            }
        }
    }

    public unsafe void Fill(
        ReadOnlySpan<PinnedColumn> inputs, ReadOnlySpan<double> parameters, int equation, Span<double> values)
    {
        if (inputs.Length != model.Inputs.Count)
        {
            string names = string.Join(", ", model.Inputs);
            throw Refusal.Of(
                $"{model.Name} takes {model.Inputs.Count} inputs ({names}), but {inputs.Length} were given.");
        }

        Span<nint> addresses = stackalloc nint[inputs.Length];
        for (int c = 0; c < inputs.Length; c++)
        {
            Destination.Check(values, new(inputs[c].Start, inputs[c].Length), model.Inputs[c]);
            addresses[c] = (nint)inputs[c].Start;
        }

        if (_runner.Takes(inputs.Length, parameters.Length, equation))
        {
            SpanRunner.Values(model.Kernel, addresses, parameters, equation, values);
        }
        else
        {
            Fill(new Response(model, parameters, equation), inputs, values);
        }
    }

    private unsafe void Fill(Response response, ReadOnlySpan<PinnedColumn> inputs, Span<double> values)
    {
        var columns = new ReadOnlyMemory<double>[inputs.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            columns[c] = Borrowed.Of(inputs[c].Start, inputs[c].Length);
        }

        if (inputs.IsEmpty)
        {
            values.Fill(response.At([]));
        }
        else if (!values.IsEmpty)
        {
            response.Values(Rows.OfInputs(model, columns)).CopyTo(values);
        }
    }
}

/// <summary>A caller's span while it is pinned. Unlike spans, these can stand in a list.</summary>
internal readonly unsafe struct PinnedColumn(double* start, int length)
{
    public double* Start => start;

    public int Length => length;
}
