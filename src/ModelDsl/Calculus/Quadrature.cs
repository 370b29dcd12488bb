using System.Runtime.CompilerServices;

namespace ModelDsl.Calculus;

/// <summary>
/// Adaptive Gauss-Kronrod quadrature in the logarithm of the distance from the ends. Each decade near an end then gets
/// as many nodes as the next, so units do not matter, and a singularity at an end is a tail that dies away.
/// </summary>
/// <param name="integrand">The body.</param>
/// <param name="width">The number of its derivatives, and one for itself.</param>
internal sealed unsafe class Quadrature(Integrand integrand, int width) : IDisposable
{
    private const int MostPanels = 600;

    /// <summary>
    /// Gaps between the two rules, as shares of the integral of the size: one to aim for, and one to settle for. The
    /// better rule is far closer than the gap where the integrand is smooth.
    /// </summary>
    private const double Aim = 1e-9, Passable = 1e-7;

    /// <summary>The logarithm at which the doubles end.</summary>
    private const double Reach = 700;

    private static readonly double[] Edges = [-32, -16, -8, -4, 0, 4, 8, 16, 32];
    private static readonly double[] OpenEdges = [-48, -36, -24, -16, -8, -4, 0, 4, 8, 16, 24, 36, 48];

    private readonly Lease<Panel> _panels = new(MostPanels + 2);
    private readonly Lease<double> _slopes = new((MostPanels + 2) * (width - 1));
    private double _from, _to;
    private int _count;

    private static ReadOnlySpan<double> Nodes =>
    [
        0.991455371120812639, 0.949107912342758525, 0.864864423359769073, 0.741531185599394440, 0.586087235467691130,
        0.405845151377397167, 0.207784955007898468, 0,
    ];

    private static ReadOnlySpan<double> Kronrod =>
    [
        0.022935322010529225, 0.063092092629978553, 0.104790010322250184, 0.140653259715525919, 0.169004726639267903,
        0.190350578064785410, 0.204432940075298892, 0.209482141084727828,
    ];

    private static ReadOnlySpan<double> Gauss =>
        [0, 0.129484966168869693, 0, 0.279705391489276668, 0, 0.381830050505118945, 0, 0.417959183673469388];

    private Span<Panel> Panels => _panels.Array.AsSpan(0, _count);

    /// <summary>
    /// Writes the integral of each derivative, and then that of the body. Returns whether it converges.
    /// </summary>
    public bool Integrate(double from, double to, Span<double> sums)
    {
        sums.Clear();
        return from == to || (double.IsFinite(from) ? Add(from, to, 1, sums)
            : double.IsFinite(to) ? Add(to, from, -1, sums)
            : Add(0, from, -1, sums) && Add(0, to, 1, sums));
    }

    public void Dispose()
    {
        _panels.Dispose();
        _slopes.Dispose();
    }

    /// <summary>
    /// From a finite end. An integrand that is 0 at every node gets a closer look, for a narrow peak.
    /// </summary>
    private bool Add(double from, double to, int sign, Span<double> sums)
    {
        (_from, _to) = (from, to);
        if (double.IsNaN(to) || !Refine(cuts: 1, out double size) || (size == 0 && !Refine(cuts: 32, out _)))
        {
            return false;
        }

        for (int k = 0; k < _count; k++)
        {
            sums[^1] += sign * Panels[k].Value;
            for (int j = 0; j < width - 1; j++)
            {
                sums[j] += sign * _slopes.Array[(k * (width - 1)) + j];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Refine(int cuts, out double size)
    {
        double[] edges = double.IsFinite(_to) ? Edges : OpenEdges;
        for (_count = 0; _count < (edges.Length - 1) * cuts; _count++)
        {
            (int k, int part) = Math.DivRem(_count, cuts);
            double step = (edges[k + 1] - edges[k]) / cuts;
            Measure(_count, edges[k] + (part * step), edges[k] + ((part + 1) * step));
        }

        while (true)
        {
            (size, double error, int worst, int lowest, int highest) = (0, 0, 0, 0, 0);
            Span<Panel> panels = Panels;
            for (int k = 0; k < panels.Length; k++)
            {
                (size, error) = (size + panels[k].Size, error + panels[k].Error);
                worst = panels[k].Error > panels[worst].Error ? k : worst;
                lowest = panels[k].From < panels[lowest].From ? k : lowest;
                highest = panels[k].To > panels[highest].To ? k : highest;
            }

            (Panel low, Panel high, Panel bad) = (panels[lowest], panels[highest], panels[worst]);
            bool hasRoom = _count < MostPanels;
            if (hasRoom && low.First > 1e-5 * Aim * size && low.From > -Reach)
            {
                Measure(_count++, Math.Max(2 * low.From, -Reach), low.From);
            }
            else if (hasRoom && high.Last > 1e-5 * Aim * size && high.To < Reach)
            {
                Measure(_count++, high.To, Math.Min(2 * high.To, Reach));
            }
            else if (hasRoom && error > Aim * size && bad.To - bad.From > 1e-12)
            {
                Measure(_count++, (bad.From + bad.To) / 2, bad.To);
                Measure(worst, bad.From, (bad.From + bad.To) / 2);
            }
            else
            {
                return error + low.First + high.Last <= Passable * size && size < double.PositiveInfinity
                    && FadesBeforeGaps(Passable * size);
            }
        }
    }

    /// <summary>
    /// Far out, a formula such as exp(u)/(exp(u) − 1)² overflows to NaN. That counts as 0 if the integrand has died
    /// away before it.
    /// </summary>
    private bool FadesBeforeGaps(double negligible)
    {
        foreach (Panel gap in Panels)
        {
            foreach (Panel other in gap.HasGap ? Panels : [])
            {
                if (negligible == 0 || gap.Size > negligible || (other.To == gap.From && other.Last > negligible)
                    || (other.From == gap.To && other.First > negligible))
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int index, double from, double to)
    {
        Span<double> values = stackalloc double[Integrand.Nodes], weights = stackalloc double[Integrand.Nodes];
        (double middle, double half, double length) = ((from + to) / 2, (to - from) / 2, _to - _from);
        double* places = integrand.Places;
        for (int node = 0; node < Integrand.Nodes; node++)
        {
            // Each half of a finite range is measured from its own end, where the digits are.
            double v = middle + (half * (node < 8 ? -Nodes[node] : Nodes[Math.Max(0, 14 - node)]));
            double rise = Math.Exp(double.IsFinite(length) ? -Math.Abs(v) : v), share = rise / (1 + rise);
            (places[node], weights[node]) = !double.IsFinite(length)
                ? (_from + Math.CopySign(rise, length), Math.CopySign(rise, length))
                : (v < 0 ? _from + (length * share) : _to - (length * share), length * share / (1 + rise));
        }

        integrand.Run(values);
        var panel = new Panel { From = from, To = to };
        double rough = 0;
        weights[15] = 0;
        for (int node = 0; node < 15; node++)
        {
            // A node may round to an end, at which the body need not be finite.
            double density = places[node] == _from || places[node] == _to ? 0 : values[node] * weights[node];
            int rank = Math.Min(node, 14 - node);
            panel.HasGap |= !double.IsFinite(density);
            density = double.IsFinite(density) ? density : 0;
            weights[node] *= density != 0 || values[node] == 0 ? half * Kronrod[rank] : 0;
            (panel.Value, rough) =
                (panel.Value + (half * Kronrod[rank] * density), rough + (half * Gauss[rank] * density));
            panel.Size += half * Kronrod[rank] * Math.Abs(density);
            (panel.First, panel.Last) = (node == 0 ? Math.Abs(density) : panel.First, Math.Abs(density));
        }

        panel.Error = panel.HasGap ? panel.Size : Math.Abs(panel.Value - rough);
        _panels.Array[index] = panel;
        Span<double> slopes = _slopes.Array.AsSpan(index * (width - 1), width - 1);
        slopes.Clear();
        integrand.AddSlopes(weights, slopes);
    }

    /// <summary>A stretch of the logarithm, with the size of the integrand at its first and last nodes.</summary>
    private record struct Panel(
        double From, double To, double Value, double Size, double Error, double First, double Last, bool HasGap);
}
