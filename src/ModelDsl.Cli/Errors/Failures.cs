using ModelDsl.Cli.Terminals;
using ModelDsl.Language.Diagnostics;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Cli.Errors;

/// <summary>Turns whatever goes wrong into a message and an exit code. No user sees a stack trace.</summary>
internal static class Failures
{
    /// <param name="terminal">Gets the message.</param>
    /// <param name="work">Returns its exit code.</param>
    /// <param name="place">Stands before the message.</param>
    public static int Guard(Terminal terminal, Func<int> work, string place = "")
    {
        try
        {
            return work();
        }
        catch (Exception error)
        {
            return Report(terminal, error, place);
        }
    }

    /// <summary>
    /// Whether the library refuses its input, in words meant for users. Its own faults name an argument.
    /// </summary>
    public static bool IsRefusal(Exception error) => error is ArgumentException { ParamName: null };

    private static int Report(Terminal terminal, Exception error, string place)
    {
        while (error is AggregateException { InnerException: { } inner })
        {
            error = inner;
        }

        (int code, string text) = error switch
        {
            OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
            ModelSyntaxException or LanguageException => (ExitCode.BadInput, error.Message),
            OutOfMemoryException => (ExitCode.BadInput, "error: There is not enough memory for this data and model."),
            _ when error is InputException or TableException or IOException or UnauthorizedAccessException
                || IsRefusal(error) => (ExitCode.BadInput, "error: " + error.Message),
            _ => (ExitCode.InternalError, $"internal error: {error.Message} ({error.GetType().Name})\n"
                + "This is a fault in modeldsl. Please report it, with the command and the data."),
        };

        try
        {
            terminal.Flush();
        }
        catch (IOException)
        {
            // Standard output may be the very thing that failed, and the message must still get out.
        }

        terminal.Error.WriteLine(place + PlainText.Lines(text));
        return code;
    }
}
