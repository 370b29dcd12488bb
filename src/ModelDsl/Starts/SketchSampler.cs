using ModelDsl.Evaluation;
using ModelDsl.Objectives;

namespace ModelDsl.Starts;

/// <summary>
/// Draws the parameters of a model with states, roots or integrals. It makes up a few rows of plausible values for
/// those, from the data alone, and has the <see cref="Sampler"/> balance the <see cref="Sketch"/> on them. A rate is
/// the size of its state over a time that the data show, so units never matter.
/// </summary>
internal sealed class SketchSampler : IClues
{
    private const int Made = 8;

    private readonly Sketch _sketch;
    private readonly Rows _rows;
    private readonly Chance _chance;
    private readonly ParameterSpace _space;
    private readonly int _data;
    private readonly double _start;
    private readonly bool _hasInput;

    /// <summary>It ignores a bound at 0: a wrong sign is turned afterwards, and the size is kept.</summary>
    private readonly Draft _loose;

    /// <summary>By column: what was measured of an unknown, and its initial value or its ends.</summary>
    private readonly List<double[]>[] _measured, _hints;

    private readonly double[][] _columns;
    private readonly int[] _picked = new int[Made];
    private Clues _clues = null!;

    public SketchSampler(Survey survey, Sketch sketch, Rows rows)
    {
        (_sketch, _rows, _chance, _space, _data) =
            (sketch, rows, survey.Chance, survey.Space, survey.Model.ColumnCount);
        (_start, _hasInput) = (survey.Model.Kernel.Dynamics?.Start ?? 0, survey.Model.Inputs.Count > 0);
        double[] lower =
            [.. _space.Lower.Zip(_space.Upper, (low, high) => low == 0 && double.IsInfinity(high) ? -high : low)];
        _loose = new(_space with { Lower = lower }, _chance);
        int[] all = Arithmetic.Indices(sketch.Columns);
        _measured = Array.ConvertAll(all, c => sketch.Given(c, rows, isMeasured: true));
        _hints = Array.ConvertAll(all, c => sketch.Given(c, rows, isMeasured: false));
        _columns = Array.ConvertAll(all, _ => new double[Made]);
    }

    public int Count => _clues.Count;

    public int Anchor(int equation) => _sketch.IsInitial(equation) && _chance.Odds(0.8) ? 0 : _chance.Below(Made);

    public double Frequency(Part clock, int equation) =>
        clock.Node is { Kind: NodeKind.Column, Index: var column } && column < _data
            ? _clues.Frequency(column)
            : double.NaN;

    public void Draw(Draft draft, Clues clues)
    {
        int[] open = Array.FindAll(Arithmetic.Indices(_space.Count), draft.IsOpen);
        if (_sketch.Outline is not { } outline)
        {
            return;
        }

        _clues = clues;
        MakeRows();
        _loose.Begin(draft.Point, open);
        var probes = new Probes(new([.. _columns], Made), _columns.Length, outline.Size, _loose.Point, _chance);
        new Sampler(outline, _loose, probes, _chance).Draw(this);
        bool isPositive = _chance.Odds(0.6);
        foreach (int j in Array.FindAll(open, j => !_loose.IsOpen(j)))
        {
            double value = isPositive ? Math.Abs(_loose.Point[j]) : _loose.Point[j];
            draft.Set(j, _space.Clamp(j, value) == value ? value : -value, signed: true);
        }
    }

    private static double SizeOf(double[] values) =>
        Signals.Extremes(values) is var (least, greatest) && least <= greatest
        ? Math.Max(-least, greatest)
        : 0;

    private void MakeRows()
    {
        for (int i = 0; i < Made; i++)
        {
            _picked[i] = i == 0 ? 0 : i == 1 ? _rows.Count - 1 : _clues.Anchor();
            for (int c = 0; c < _columns.Length; c++)
            {
                _columns[c][i] = c < _data ? Near(_rows.Columns[c].Span, _picked[i]) : 0;
            }
        }

        (int states, double time) = (_sketch.States, _sketch.States > 0 ? Time() : 0);
        int variables = _data + (2 * states);
        int[] unknowns =
            [.. Enumerable.Range(_data, states), .. Enumerable.Range(variables, _columns.Length - variables)];
        Array.ForEach(unknowns, FillFromData);
        foreach (int c in unknowns.OrderBy(c => SizeOf(_columns[c]) == 0))
        {
            if (SizeOf(_columns[c]) == 0)
            {
                Borrow(c, unknowns);
            }

            if (c < _data + states)
            {
                FillRate(c, _chance.Odds(0.7) ? time : Time());
            }
        }
    }

    /// <summary>The value at a row or, if it is missing there, at the next that has one.</summary>
    private static double Near(ReadOnlySpan<double> values, int row)
    {
        for (int k = 0; k < values.Length; k++)
        {
            if (double.IsFinite(values[(row + k) % values.Length]))
            {
                return values[(row + k) % values.Length];
            }
        }

        return 0;
    }

    /// <summary>A time in which the states might change by their own size.</summary>
    private double Time()
    {
        ReadOnlySpan<double> times = _rows.Columns[0].Span;
        double choice = _chance.Between(0, 1);
        double time = choice < 0.55 ? (times[_chance.Below(times.Length)] - _start) * _chance.Size(0.1, 1.5)
            : choice < 0.8 ? 1 / _clues.Frequency(0)
            : double.NaN;
        return time > 0 ? time : (times[^1] - _start) * _chance.Size(0.003, 1);
    }

    /// <summary>Takes what was measured, else values between the ends, or between the initial value and 0.</summary>
    private void FillFromData(int column)
    {
        for (int i = 0; i < Made; i++)
        {
            double Hint(int k) => k < _hints[column].Count ? Near(_hints[column][k], _picked[i]) : 0;
            _columns[column][i] = _measured[column] is [var measured, ..]
                ? Near(measured, _picked[i])
                : double.Lerp(Hint(0), Hint(1), _chance.Between(0.02, 0.9));
        }
    }

    /// <summary>
    /// A state is as large as another, or as something observed. A variable may be a pure number or a rate too.
    /// </summary>
    private void Borrow(int column, int[] unknowns)
    {
        int[] known = Array.FindAll(unknowns, c => SizeOf(_columns[c]) > 0);
        bool isState = column < _data + _sketch.States;
        double input = _hasInput ? Math.Abs(_columns[0][_chance.Below(Made)]) : 1;
        double size = !isState
            && _chance.Odds(0.85) ? Math.Pow(input, _chance.Odds(0.5) ? 0 : _chance.Odds(0.5) ? 1 : -1)
            : known.Length > 0 && _chance.Odds(0.7) ? SizeOf(_columns[known[_chance.Below(known.Length)]])
            : SizeOf(_columns[_data - 1 - _chance.Below(_data - 1)]);
        size = (size is > 0 and < double.PositiveInfinity ? size : 1)
            * (_chance.Odds(0.9) ? _chance.Size(0.1, 3) : _chance.Size(1e-4, 1e3));
        for (int i = 0; i < Made; i++)
        {
            _columns[column][i] = size * _chance.Between(0.2, 1);
        }
    }

    /// <summary>The slope between neighbouring rows, or the state's range over a time.</summary>
    private void FillRate(int column, double time)
    {
        (double[] rates, double[]? measured) = (_columns[column + _sketch.States], _measured[column].FirstOrDefault());
        (double least, double greatest) = Signals.Extremes(measured ?? []);
        double typical = (greatest > least ? greatest - least : SizeOf(_columns[column])) / time / 2;
        bool followsRows = measured is not null && _chance.Odds(0.3);
        ReadOnlySpan<double> times = _rows.Columns[0].Span;
        for (int i = 0; i < Made; i++)
        {
            int reach = 1 + (_rows.Count / 100);
            (int before, int after) = (Math.Max(0, _picked[i] - reach), Math.Min(_rows.Count - 1, _picked[i] + reach));
            double slope = measured is null
                ? double.NaN
                : (measured[after] - measured[before]) / (times[after] - times[before]);
            rates[i] = followsRows && double.IsFinite(slope) && slope != 0
                ? slope
                : typical * _chance.Size(0.5, 2) * (slope > 0 || (!(slope < 0) && _chance.Odds(0.4)) ? 1 : -1);
        }

        if (_sketch.RateState(column - _data) is >= 0 and var speed && _measured[_data + speed] is [])
        {
            rates.CopyTo(_columns[_data + speed], 0);
        }
    }
}
