using ModelDsl.Catalog;

namespace ModelDsl.Starts;

/// <summary>What each kind of function asks of its argument.</summary>
internal sealed partial class Sampler
{
    private void MeetCall(Part call, Goal goal)
    {
        (Part argument, double unit) = (call.Operands[0], call.Node.Function?.Unit ?? 1);
        switch (call.Node.Role)
        {
            case var _ when call.Node.IsChoice:
                Meet(call.Contrast!, new(Zeros.Inside));
                Meet(call.Operands[2], goal);
                Meet(call.Operands[3], goal);
                break;
            case Role.Power:
                MeetPower(argument, call.Operands[1], goal);
                break;
            case Role.Staircase:
                MeetWave(argument, period: unit);
                break;
            case Role.Sawtooth when draft.IsOpen(call.Operands[1]):
                Meet(
                    call.Operands[1],
                    Goal.OfSize(2 * Math.PI * probes.Spread(argument.Clock() ?? argument) / Angle(argument)));
                Meet(argument, new(Zeros.Inside));
                break;
            case Role.Sawtooth:
                MeetWave(argument, period: Math.Abs(probes.Value(call.Operands[1], Probes.Anchor)));
                break;
            case var _ when call.Operands.Length == 2:
                MeetPair(call, goal);
                break;
            case Role.Root:
                Meet(argument, Root(goal, unit));
                break;
            case Role.Corner or Role.Jump:
                Meet(argument, goal with { Zeros = Zeros.Inside, Signed = false });
                break;
            case Role.Exponential:
                MeetExponent(argument, goal.HasSpread ? double.NaN : Math.Log(Math.Abs(goal.Level)), goal.Slot, 1);
                break;
            case Role.Logarithm:
                double level = !argument.Varies && goal.HasLevel ? Math.Exp(goal.Level * unit)
                    : argument.Grip == Grip.Strong ? chance.Size(0.3, 3)
                    : double.NaN;
                Meet(argument, new(Zeros.Below, level, Signed: true));
                break;
            case Role.Positive or Role.AboveOne:
                int slot = call.Node.Role == Role.AboveOne ? Probes.Low : Probes.Near;
                Meet(argument, new(Zeros.Below, chance.Size(0.3, 10), slot, Signed: true));
                break;
            case Role.Confined:
                Meet(argument, new(Zeros.Inside, chance.Between(0.05, 1), Probes.High));
                break;
            case Role.Wave:
                MeetWave(argument, period: 2 * Math.PI);
                break;
            default:
                MeetExponent(argument, double.NaN, Probes.Anchor, unit);
                break;
        }
    }

    /// <summary>Both operands matter only if they are equal somewhere among the data.</summary>
    private void MeetPair(Part call, Goal goal)
    {
        foreach (Part operand in call.Operands)
        {
            if (operand.Varies
                && (call.Grip == Grip.Strong || operand.Grip == Grip.Weak || goal.HasLevel || goal.HasSpread))
            {
                Meet(operand, operand.Grip == Grip.Weak ? new(Zeros.Inside) : goal with { Zeros = Zeros.Inside });
                break;
            }
        }

        Meet(call.Contrast!, new(Zeros.Inside));
    }

    /// <summary>exp, tanh and their like do something where their argument changes by about 1.</summary>
    private void MeetExponent(Part argument, double level, int slot, double unit)
    {
        if (!argument.Varies)
        {
            Meet(argument, Goal.Exactly(unit * (double.IsFinite(level) ? level : chance.Between(-2.5, 2.5))));
            return;
        }

        (double spread, bool local) = Stretch(argument);
        Meet(argument, new(Zeros.Inside, unit * level, slot, Signed: true, unit * spread, local));
    }

    /// <summary>A change of about 1 over the near row's distance, or of 0.1 to 30 over all the data.</summary>
    private (double Spread, bool Local) Stretch(Part part)
    {
        if (chance.Odds(0.45))
        {
            return (chance.Size(0.1, 30), false);
        }

        if ((_stretched & part.Columns) != 0)
        {
            probes.MoveNear();
        }

        _stretched |= part.Columns;
        return (chance.Size(0.3, 2), true);
    }

    private void MeetPower(Part radix, Part exponent, Goal goal)
    {
        if (!radix.Varies && !draft.IsOpen(radix))
        {
            double level = goal.HasSpread ? double.NaN : Math.Log(Math.Abs(goal.Level));
            MeetExponent(exponent, level, goal.Slot, 1 / Math.Log(Math.Abs(probes.Value(radix, 0))));
        }
        else if (!radix.Varies && exponent.Varies)
        {
            Meet(exponent, new(Zeros.Inside, exponent.Grip == Grip.Strong ? 1 : double.NaN, Probes.High));
            (double spread, bool local) = Stretch(exponent);
            Meet(radix, Goal.Exactly(Math.Exp((chance.Odds(0.6) ? -spread : spread) / probes.Spread(exponent, local))));
        }
        else if (!draft.IsOpen(exponent) || !radix.Varies)
        {
            Meet(exponent, Goal.OfSize(chance.Size(0.3, 4)));
            Meet(radix, Root(goal, probes.Value(exponent, goal.AsLevel().Slot)));
        }
        else
        {
            // Near 1 the base gives a power near 1, whatever the exponent turns out to be.
            Meet(radix, new(Zeros.Below, radix.Grip == Grip.Strong ? 1 : double.NaN, Probes.Near, Signed: true));
            Span<double> logarithms = stackalloc double[probes.Count];
            for (int slot = 0; slot < logarithms.Length; slot++)
            {
                logarithms[slot] = Math.Log(Math.Abs(probes.Value(radix, slot)));
            }

            double steep = chance.Size(0.3, 30) / Probes.Spread(logarithms, local: false);
            Meet(exponent, Goal.OfSize(chance.Odds(0.4) && steep > 0 ? steep : chance.Size(0.2, 5)));
        }
    }

    /// <summary>The goal for the base of a power.</summary>
    private static Goal Root(Goal goal, double exponent)
    {
        goal = goal.AsLevel();
        double size = Math.Pow(Math.Abs(goal.Level), 1 / exponent);
        bool isWhole = exponent == Math.Round(exponent);
        Zeros zeros = !isWhole ? Zeros.Below : exponent < 0 ? Zeros.Outside : Zeros.Inside;
        return !isWhole ? new(zeros, size, goal.Slot, Signed: true)
            : exponent % 2 == 0 ? new(zeros, size, goal.Slot)
            : new(zeros, Math.CopySign(size, goal.Level), goal.Slot, goal.Signed);
    }

    /// <summary>The slope is mostly a peak of the periodogram, and the phase is random at the anchor.</summary>
    private void MeetWave(Part argument, double period)
    {
        double radian = period / (2 * Math.PI), phase = radian * chance.Between(-Math.PI, Math.PI);
        if (!argument.Varies)
        {
            Meet(argument, Goal.Exactly(phase));
            return;
        }

        double spread = radian * Angle(argument);
        Meet(argument, new(Zeros.Inside, Offsets(argument) ? phase : double.NaN, Signed: true, Spread: spread));
    }

    /// <summary>The angle that a wave along this argument passes through over the data.</summary>
    private double Angle(Part argument)
    {
        double angle = argument.Clock() is { } clock && chance.Odds(0.85)
            ? _clues.Frequency(clock, _equation) * probes.Spread(clock)
            : double.NaN;
        return angle > 0 ? angle : 2 * Math.PI * chance.Size(0.1, chance.Odds(0.6) ? 3 : 3 + (_clues.Count / 8.0));
    }

    /// <summary>Whether an argument is a sum, or a fixed multiple of one: a level keeps its slope.</summary>
    private bool Offsets(Part argument) => argument.Kind == PartKind.Sum
        || (argument.Kind == PartKind.Product
            && Array.TrueForAll(
                argument.Operands, factor => factor.Varies ? factor.Kind == PartKind.Sum : !draft.IsOpen(factor)));
}
