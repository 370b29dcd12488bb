namespace ModelDsl.Benchmarks.Peers;

/// <summary>Another fitter, with a hand-written Jacobian for each workload.</summary>
internal interface IPeer
{
    string Name { get; }

    bool HasLosses { get; }

    /// <summary>How to install the peer, or null if it is installed.</summary>
    string? Missing { get; }

    /// <summary>Fits the workload several times from its start, timing the solver alone.</summary>
    PeerRun Fit(Workload workload, double tolerance, int repeats);
}

/// <summary>The parameters of each curve, laid end to end, and the time of each repeat.</summary>
internal sealed record PeerRun(double[] Values, double[] Milliseconds);
