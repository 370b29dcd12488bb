namespace ModelDsl.Objectives;

/// <summary>
/// Some walls, each solved for one parameter by Gauss-Jordan elimination. That parameter is tied: it is a linear form
/// of the variables, which are the parameters that are not tied and, after those, the sums of the walls.
/// </summary>
/// <param name="walls">Those that may be added.</param>
/// <param name="moving">The parameters that may be tied.</param>
/// <param name="units">The size of each parameter. A wall ties the one with the largest term.</param>
/// <param name="shared">Parameters to tie only if there is no other, which keeps each block's own to itself.</param>
internal sealed class Face(Wall[] walls, bool[] moving, double[] units, bool[]? shared = null)
{
    /// <summary>A sum that cancels to this share of its terms is zero: that is how a redundant wall shows.</summary>
    public const double Cancellation = 1e-12;

    private readonly Dictionary<int, double>?[] _ties = new Dictionary<int, double>?[moving.Length];

    /// <summary>For each variable, the tied parameters whose forms hold it or once did.</summary>
    private readonly List<int>?[] _users = new List<int>?[moving.Length + walls.Length];

    public List<int> Tied { get; } = [];

    /// <summary>That of the equalities of a space.</summary>
    public static Face OfEqualities(ParameterSpace space, double[]? units = null, bool[]? shared = null) =>
        new Face(space.Constraints, space.Free, units ?? [.. space.Free.Select(_ => 1.0)], shared)
            .With(w => space.Constraints[w].IsEquality);

    /// <summary>Units in which Jacobian columns of these lengths have the length 1.</summary>
    public static double[] UnitsOf(double[] norms) => Array.ConvertAll(norms, norm => 1 / Math.Max(norm, 1e-200));

    public bool IsTied(int parameter) => _ties[parameter] is not null;

    /// <summary>Whether a variable is a parameter that can move along the face.</summary>
    public bool IsLoose(int variable) => variable < moving.Length && moving[variable] && !IsTied(variable);

    /// <summary>The coefficient of each variable in a tied parameter.</summary>
    public Dictionary<int, double> Form(int parameter) => _ties[parameter]!;

    /// <summary>How a tied parameter follows the loose ones.</summary>
    public IEnumerable<KeyValuePair<int, double>> Leaders(int parameter) =>
        Form(parameter).Where(term => IsLoose(term.Key));

    /// <summary>The sum of a wall, as a form of the variables.</summary>
    public Dictionary<int, double> Express(Wall wall)
    {
        var form = new Dictionary<int, double>();
        foreach ((int k, int j) in wall.Parameters.Index())
        {
            foreach ((int variable, double share) in _ties[j] ?? new() { [j] = 1 })
            {
                Add(form, variable, wall.Coefficients[k] * share);
            }
        }

        return form;
    }

    /// <summary>Adds the chosen walls in their order, but for those that are redundant.</summary>
    public Face With(Func<int, bool> isChosen)
    {
        foreach (int wall in Arithmetic.Indices(walls.Length).Where(isChosen))
        {
            TryAdd(wall);
        }

        return this;
    }

    /// <summary>Ties one more parameter, unless the walls so far leave this one no way to change.</summary>
    public bool TryAdd(int wall)
    {
        Dictionary<int, double> form = Express(walls[wall]);
        (int pivot, (bool IsOwn, double Size) best) = (-1, (false, -1));
        foreach ((int j, double coefficient) in form)
        {
            if (IsLoose(j) && (shared?[j] != true, Math.Abs(coefficient) * units[j]) is var merit
                && (pivot < 0 || merit.CompareTo(best) > 0))
            {
                (pivot, best) = (j, merit);
            }
        }

        if (pivot >= 0)
        {
            _ties[pivot] = [];
            Tied.Add(pivot);
            Substitute(pivot, 1, Exchange(wall, form, pivot));
        }

        return pivot >= 0;
    }

    /// <summary>Makes a wall's sum a variable in place of one in its form, and returns the form of that one.</summary>
    public Dictionary<int, double> Exchange(int wall, Dictionary<int, double> form, int variable)
    {
        var solved = new Dictionary<int, double>(form.Count) { [moving.Length + wall] = 1 / form[variable] };
        foreach ((int other, double coefficient) in form)
        {
            Add(solved, other, other == variable ? 0 : -coefficient / form[variable]);
        }

        foreach (int user in _users[variable] ?? [])
        {
            if (Form(user).Remove(variable, out double share))
            {
                Substitute(user, share, solved);
            }
        }

        _users[variable] = null;
        return solved;
    }

    /// <summary>Completes a step of the loose parameters to one along the face.</summary>
    public void Extend(Span<double> step)
    {
        foreach (int j in Tied)
        {
            step[j] = 0;
            foreach ((int variable, double share) in Form(j))
            {
                step[j] += IsLoose(variable) ? share * step[variable] : 0;
            }
        }
    }

    /// <summary>Makes the derivatives by the loose parameters of a block those along the face.</summary>
    public void Fold(Span<double> slopes, int[] map)
    {
        foreach (int j in Tied)
        {
            foreach ((int leader, double share) in Leaders(j))
            {
                slopes[Array.IndexOf(map, leader)] += share * slopes[Array.IndexOf(map, j)];
            }
        }
    }

    /// <summary>Returns whether the variable is new to the form.</summary>
    private static bool Add(Dictionary<int, double> form, int variable, double coefficient)
    {
        bool had = form.Remove(variable, out double before);
        return Math.Abs(before + coefficient) > Cancellation * Math.Abs(before)
            && form.TryAdd(variable, before + coefficient) && !had;
    }

    private void Substitute(int user, double share, Dictionary<int, double> solved)
    {
        foreach ((int variable, double coefficient) in solved)
        {
            if (Add(Form(user), variable, share * coefficient))
            {
                (_users[variable] ??= []).Add(user);
            }
        }
    }
}
