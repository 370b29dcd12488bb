using System.Runtime.InteropServices;

namespace ModelDsl.Cli.Terminals;

/// <summary>A stretch of work that Ctrl-C stops in good order.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly PosixSignalRegistration? _registration;

    /// <summary>Follows a token and leaves signals alone.</summary>
    public Interruption(CancellationToken token) => Token = token;

    private Interruption(CancellationTokenSource source)
    {
        // The source holds no timer and no handle, and a late signal may still use it, so it is never disposed.
        Token = source.Token;
        long first = 0;
        _registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            // An impatient double press must not cost the user a session; one that comes later means "end it all".
            first = source.IsCancellationRequested ? first : Environment.TickCount64;
            signal.Cancel = Environment.TickCount64 - first < 1000;
            source.Cancel();
        });
    }

    public CancellationToken Token { get; }

    public static Interruption OnSignal() => new(new CancellationTokenSource());

    public void Dispose() => _registration?.Dispose();
}
