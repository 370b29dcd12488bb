namespace ModelDsl.Starts;

/// <summary>
/// Draws parameters from the top of the formula down. Each function sets a <see cref="Goal"/> for its argument, and
/// sums and products hand that on until one parameter can meet it. Goals are in terms of the data, so units never
/// matter. This half has the sums and products.
/// </summary>
internal sealed partial class Sampler(Outline outline, Draft draft, Probes probes, Chance chance)
{
    private IClues _clues = null!;
    private int _equation;

    /// <summary>The columns along which the present anchor has given a position, and the near row a width.</summary>
    private ulong _placed, _stretched;

    /// <summary>Sets all open parameters of the draft.</summary>
    public void Draw(IClues clues)
    {
        _clues = clues;
        int count = outline.Equations.Count;
        for (int i = 0, first = chance.Below(count); i < count; i++)
        {
            Part equation = outline.Equations[_equation = (first + i) % count];
            (Part left, Part right) = (equation.Operands[0], equation.Operands[1]);
            if (!draft.IsOpen(equation))
            {
                continue;
            }

            Focus(left.ShapeColumns | right.ShapeColumns);
            if (left.Varies && left.Drawn.Length == 0 && !left.HasLinear)
            {
                Meet(right, Goal.Exactly(probes.Value(left, Probes.Anchor)));
            }
            else
            {
                Meet(equation.Contrast!, new(Zeros.Inside));
            }
        }
    }

    private void Focus(ulong columns)
    {
        probes.Focus(_clues.Anchor(_equation), columns);
        (_placed, _stretched) = (0, 0);
    }

    private void Meet(Part part, Goal goal)
    {
        if (!draft.IsOpen(part))
        {
            return;
        }

        switch (part.Kind)
        {
            case PartKind.Parameter:
                draft.Set(part.Node.Index, goal.Level, goal.Signed);
                break;
            case PartKind.Sum when part.HasLinear:
                MeetComponents(part, goal);
                break;
            case PartKind.Sum:
                MeetSum(part, goal);
                break;
            case PartKind.Product:
                MeetProduct(part, part.HasLinear ? Goal.None : goal);
                break;
            default:
                MeetCall(part, goal);
                break;
        }
    }

    /// <summary>A sum with linear parameters: its terms are separate features, which a solve sizes.</summary>
    private void MeetComponents(Part sum, Goal goal)
    {
        int count = sum.Operands.Length;
        for (int i = 0, first = chance.Below(count); i < 2 * count; i++)
        {
            Part term = sum.Operands[(first + i) % count];
            if (term.Varies == i < count && draft.IsOpen(term))
            {
                Focus(term.ShapeColumns);
                Meet(term, Goal.OfSize(goal.Level * chance.Size(0.1, 1)));
            }
        }
    }

    /// <summary>One factor carries the goal. It goes last, when the size of the others is known.</summary>
    private void MeetProduct(Part product, Goal goal)
    {
        Part[] factors = product.Operands;
        int carrier = Carrier(product, goal);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = 0; k < factors.Length; k++)
            {
                if (k != carrier && factors[k].Varies == (pass == 0))
                {
                    Meet(factors[k], new(product.Signs[k] > 0 ? goal.Zeros : Zeros.Outside));
                }
            }

            // A factor that varies may have used up the carrier's parameter, as the s of exp(−x/s)/s does.
            carrier = pass == 0 && carrier >= 0 && !draft.IsOpen(factors[carrier]) ? Carrier(product, goal) : carrier;
        }

        if (carrier < 0)
        {
            return;
        }

        Span<double> rest = stackalloc double[probes.Count];
        rest.Fill(product.Coefficient);
        bool restVaries = false;
        for (int k = 0; k < factors.Length; k++)
        {
            restVaries |= k != carrier && factors[k].Varies;
            for (int slot = 0; k != carrier && slot < rest.Length; slot++)
            {
                double value = probes.Value(factors[k], slot);
                rest[slot] *= product.Signs[k] > 0 ? value : 1 / value;
            }
        }

        bool divides = product.Signs[carrier] < 0;
        if (factors[carrier].Varies && !restVaries && !divides)
        {
            Meet(
                factors[carrier], goal with { Level = goal.Level / rest[0], Spread = goal.Spread / Math.Abs(rest[0]) });
            return;
        }

        goal = goal.HasLevel && goal.Level != 0 && chance.Odds(0.25) ? goal with { Spread = double.NaN } : goal;
        Goal level = goal.AsLevel();
        goal = goal.HasSpread && !factors[carrier].Varies && Probes.Spread(rest, goal.Local) is > 0 and var spread
            ? Goal.OfSize(goal.Spread / spread)
            : level with { Level = level.Level / rest[level.Slot] };
        Meet(factors[carrier], divides ? goal with { Level = 1 / goal.Level, Zeros = Zeros.Outside } : goal);
    }

    /// <summary>The open factor with the best grip, and of those one that is the same for all rows; or −1.</summary>
    private int Carrier(Part product, Goal goal)
    {
        (int carrier, int best) = (-1, 0);
        for (int k = 0; (goal.HasLevel || goal.HasSpread) && k < product.Operands.Length; k++)
        {
            Part factor = product.Operands[k];
            int merit = draft.IsOpen(factor) ? (2 * (int)factor.Grip) + (factor.Varies ? 0 : 1) : 0;
            (carrier, best) = merit > best || (merit == best && merit > 0 && chance.Odds(0.5))
                ? (k, merit)
                : (carrier, best);
        }

        return carrier;
    }

    /// <summary>Terms that only have a shape go first, then those that scale with the data, then the offsets.</summary>
    private void MeetSum(Part sum, Goal goal)
    {
        Part[] terms = sum.Operands;
        foreach (Part term in terms)
        {
            if (term.Varies && term.Grip == Grip.Weak)
            {
                bool crosses = terms.Length == 2 && goal.Zeros == Zeros.Inside;
                Meet(term, goal with { Zeros = crosses ? Zeros.Inside : Zeros.Anywhere });
            }
        }

        Span<double> known = stackalloc double[probes.Count];
        bool isFirst = true;
        for (int i = 0; i < 2 * terms.Length; i++)
        {
            (Part term, int sign) = (terms[i % terms.Length], sum.Signs[i % terms.Length]);
            if (term.Varies != i < terms.Length || !draft.IsOpen(term))
            {
                continue;
            }

            if (!term.Varies && !goal.HasLevel && goal.Zeros <= Zeros.Inside)
            {
                Place(sum);
            }

            bool hasKnown = Known(sum, known);
            double share = goal.HasLevel ? goal.Level * chance.Size(0.3, 1.5) : term.Varies ? 1 : double.NaN;
            Goal own = term.Varies && goal.HasSpread
                    ? new(goal.Zeros, Spread: goal.Spread * (isFirst ? 1 : chance.Size(0.1, 2)), Local: goal.Local)
                : !hasKnown ? goal with { Level = share }
                : goal.HasLevel && (goal.HasSpread || !sum.Varies || chance.Odds(0.5))
                    ? Goal.Exactly(goal.Level - known[goal.Slot], goal.Slot)
                : term.Varies ? Balance(known, goal.Zeros)
                : Offset(known, goal.Zeros);
            Meet(term, own with { Level = sign * own.Level });
            isFirst = false;
        }
    }

    /// <summary>Two positions along one column need two anchors; the x and y of one spot share theirs.</summary>
    private void Place(Part sum)
    {
        if ((_placed & sum.Columns) != 0)
        {
            Focus(sum.Columns);
        }

        _placed |= sum.Columns;
    }

    /// <summary>Adds up the terms that are settled, and returns whether that gives anything but zero.</summary>
    private bool Known(Part sum, Span<double> known)
    {
        known.Clear();
        for (int k = 0; k < sum.Operands.Length; k++)
        {
            for (int slot = draft.IsOpen(sum.Operands[k]) ? known.Length : 0; slot < known.Length; slot++)
            {
                known[slot] += sum.Signs[k] * probes.Value(sum.Operands[k], slot);
            }
        }

        (double least, double greatest) = Signals.Extremes(known);
        return least < 0 || greatest > 0;
    }

    /// <summary>The b·x of 1 + b·x matters where it is about as large as the rest.</summary>
    private Goal Balance(ReadOnlySpan<double> known, Zeros zeros)
    {
        int end = chance.Odds(0.8) ? Probes.High : Probes.Low;
        double choice = chance.Between(0, 1);
        return zeros == Zeros.Inside && choice < 0.7 ? Goal.Exactly(-known[Probes.Anchor])
            : choice < 0.6 ? Goal.OfSize(known[Probes.Near] * chance.Size(0.4, 2.5), Probes.Near)
            : choice < 0.88 ? Goal.OfSize(known[end] * chance.Size(0.03, 30), end)
            : Goal.Exactly(-known[end] * (1 - chance.Size(0.003, 1)), end);
    }

    /// <summary>The m of x − m puts the zero of the sum at the anchor, or some way beyond the data.</summary>
    private Goal Offset(ReadOnlySpan<double> known, Zeros zeros)
    {
        (double least, double greatest) = Signals.Extremes(known);
        if (!(greatest > least))
        {
            return Goal.OfSize(least * chance.Size(0.05, 2));
        }

        (double anchor, double near) = (known[Probes.Anchor], known[Probes.Near]);
        if (chance.Odds(zeros switch { Zeros.Inside => 0.88, Zeros.Anywhere => 0.5, Zeros.Outside => 0.12, _ => 0.05 }))
        {
            return Goal.Exactly(-anchor - ((near - anchor) * chance.Between(-0.2, 0.4)));
        }

        bool positive = zeros == Zeros.Below || chance.Odds(zeros == Zeros.Outside && least >= 0 ? 0.85 : 0.5);
        double gap = chance.Odds(0.5) && (positive ? near - least : greatest - near) is > 0 and var own
            ? own * chance.Size(0.3, 3)
            : (greatest - least) * chance.Size(0.01, zeros == Zeros.Inside ? 2 : 20);
        return Goal.Exactly(positive ? (least > 0 && chance.Odds(0.3) ? gap : gap - least) : -gap - greatest);
    }
}
