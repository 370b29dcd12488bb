using ModelDsl.Evaluation;

namespace ModelDsl.Starts;

/// <summary>What the sampler asks of the data.</summary>
internal interface IClues
{
    int Count { get; }

    /// <summary>A row at which to put a feature of an equation.</summary>
    int Anchor(int equation = 0);

    /// <summary>An angular frequency that is strong along a part of the formula, or NaN.</summary>
    double Frequency(Part clock, int equation);
}

/// <summary>What a fit leaves unexplained, as hints for the next draws: where, and at which frequencies.</summary>
internal sealed class Clues : IClues
{
    /// <summary>In standard deviations.</summary>
    private const double PlainPattern = 2.5;

    private readonly Survey _survey;
    private readonly Budget _budget;
    private readonly Rows _rows;
    private readonly Probes _probes;
    private readonly double[]? _point;
    private readonly bool _robust;
    private readonly double[][] _signals;

    /// <summary>Running sums of each row's claim to be an anchor: alone, and with its neighbours.</summary>
    private readonly double[][] _claims;

    private readonly List<Spectrum> _spectra = [];

    /// <summary>The probes look into the rows. A null point stands for no fit at all.</summary>
    public Clues(Survey survey, Rows rows, Probes probes, double[]? point, bool robust, Budget budget)
    {
        (_survey, _rows, _probes, _point, _robust) = (survey, rows, probes, point, robust);
        (_budget, _signals) = (budget, SignalsOn(rows));
        budget.Spend(Budget.Pass(survey.Model, rows.Count) + ((robust ? 3000.0 : 300) * rows.Count));
        _claims = [new double[rows.Count], new double[rows.Count]];
        int reach = 1 + (rows.Count / 100);
        foreach (double[] signal in _signals)
        {
            AddClaims(_claims[0], robust ? Signals.RunningMode(signal, 3) : signal);
            AddClaims(_claims[1], robust ? Signals.RunningMode(signal, 7) : Signals.RunningMean(signal, reach));
            IsPatterned |= Signals.Pattern(robust ? Signals.Tamed(signal) : signal) > PlainPattern;
        }
    }

    public int Count => _rows.Count;

    /// <summary>Whether the residuals are plainly more than noise.</summary>
    public bool IsPatterned { get; }

    /// <summary>A random row, more often one that is badly explained.</summary>
    public int Anchor(int equation = 0)
    {
        Chance chance = _survey.Chance;
        double[] claims = _claims[chance.Below(_claims.Length)];
        return chance.Odds(0.6) && claims[^1] > 0 ? chance.Pick(claims) : chance.Below(Count);
    }

    public double Frequency(Part clock, int equation) =>
        Lines(clock, equation, rows => _probes.Along(clock, rows)).Draw(_survey.Chance);

    /// <summary>An angular frequency that is strong along a column, or NaN.</summary>
    public double Frequency(int column) =>
        Lines(column, 0, rows => rows.Columns[column].ToArray()).Draw(_survey.Chance);

    private static void AddClaims(double[] totals, double[] signal)
    {
        double size = Signals.SizeAt(signal, signal.Length - 1);
        double total = 0;
        for (int i = 0; size > 0 && i < totals.Length; i++)
        {
            double share = Math.Abs(signal[i]) / size;
            totals[i] += total += share * share * share;
        }
    }

    private double[][] SignalsOn(Rows rows) =>
        Array.ConvertAll(
            _point is null ? _survey.Observed(rows, _probes) : _survey.Residuals(rows, _point), Signals.Centred);

    /// <summary>
    /// Frequencies come from the whole survey, which resolves more of them than the rows searched on, unless those
    /// leave no doubt.
    /// </summary>
    private Periodogram Lines(object clock, int equation, Func<Rows, double[]> times)
    {
        foreach ((object known, int of, Periodogram lines) in _spectra)
        {
            if (known.Equals(clock) && of == equation)
            {
                return lines;
            }
        }

        Periodogram? made = null;
        if (_rows != _survey.Rows && _survey.Outline?.Waves.Count == 1 && (_point is null || _survey.HasPlainWave))
        {
            made = Analyse(times(_rows), _signals[equation], 1, thorough: false);
            _survey.HasPlainWave |= made.IsPlain;
        }

        if (made is null || !_survey.HasPlainWave)
        {
            double[] signal = (_rows == _survey.Rows ? _signals : SignalsOn(_survey.Rows))[equation];
            double thinning = (double)_survey.Whole.RowCount / _survey.Rows.Count;
            made = Analyse(times(_survey.Rows), signal, thinning, _point is null || _survey.HasFastWave);
            _survey.HasFastWave |= made.IsFast;
        }

        _spectra.Add(new(clock, equation, made));
        return made;
    }

    private Periodogram Analyse(double[] times, double[] signal, double thinning, bool thorough)
    {
        var lines = new Periodogram(times, _robust ? Signals.Tamed(signal) : signal, thinning, thorough);
        _budget.Spend((50.0 * lines.Cells) + (500.0 * signal.Length));
        return lines;
    }

    private sealed record Spectrum(object Clock, int Equation, Periodogram Lines);
}
