namespace ModelDsl.Cli.Errors;

/// <summary>A mistake of the user's. The message says what is wrong, where, and what to do.</summary>
internal sealed class InputException(string message) : Exception(message);
