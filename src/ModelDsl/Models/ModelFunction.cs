namespace ModelDsl;

/// <summary>The value of a model for one row of inputs.</summary>
public delegate double ModelFunction(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters);

/// <summary>Writes the derivative of a model's value by each parameter, for one row of inputs.</summary>
public delegate void ModelGradient(ReadOnlySpan<double> inputs, ReadOnlySpan<double> parameters, Span<double> gradient);
