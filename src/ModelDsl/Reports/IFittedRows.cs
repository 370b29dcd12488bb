namespace ModelDsl.Reports;

/// <summary>The data of a fit, as reports and pictures see them. An index counts the fitted rows from 0.</summary>
internal interface IFittedRows
{
    int Count { get; }

    /// <summary>The inputs, then the observed, in the model's order.</summary>
    IReadOnlyList<NamedColumn> Columns { get; }

    IReadOnlyList<NamedColumn> Inputs { get; }

    /// <summary>What to call the labels of the groups; null if there are none.</summary>
    string? GroupColumn { get; }

    /// <summary>Where the sigmas or weights came from; null for the model.</summary>
    string? NoiseSource { get; }

    /// <summary>The name of the file.</summary>
    string? Source => null;

    /// <summary>The choices that were made in reading it.</summary>
    IReadOnlyList<string> Notes => [];

    /// <summary>The condition that chose the rows.</summary>
    string? Condition => null;

    /// <summary>How many rows failed it.</summary>
    int LeftOutCount => 0;

    /// <summary>The group that each of those would be in, as far as they can be read.</summary>
    IReadOnlyList<string?> LeftOutGroups => [];

    /// <summary>Their values. A cell that holds no number is NaN.</summary>
    double[] LeftOutValues(NamedColumn column) => [];

    /// <summary>The values of the <see cref="Columns"/>.</summary>
    ReadOnlyMemory<double>[] Values();

    /// <summary>The same, and then those of the columns that only the model's sigmas use.</summary>
    ReadOnlyMemory<double>[] AsFitted();

    /// <summary>The number by which the user knows a row.</summary>
    int RowNumber(int index);

    /// <summary>The lowest and the highest of those numbers.</summary>
    (int First, int Last) RowRange();

    /// <summary>The first of some rows, in the user's terms.</summary>
    string NameRows(List<int> indices);
}
