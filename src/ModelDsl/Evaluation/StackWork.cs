namespace ModelDsl.Evaluation;

/// <summary>Runs work that holds spans, and so cannot be the object that <see cref="Evaluator.Run"/> takes.</summary>
internal static class StackWork
{
    /// <summary>Runs it at the width of <see cref="Evaluator.Widest"/>, or at one lane for one item.</summary>
    public static void Run<TWork>(TWork work, int count)
        where TWork : IVectorWork, allows ref struct
    {
        switch (count == 1 ? null : Evaluator.Widest)
        {
            case Evaluator<Lanes512>:
                work.Run<Lanes512>(0, count);
                break;
            case Evaluator<Lanes256>:
                work.Run<Lanes256>(0, count);
                break;
            case Evaluator<Lanes128>:
                work.Run<Lanes128>(0, count);
                break;
            default:
                work.Run<Lanes1>(0, count);
                break;
        }
    }
}
