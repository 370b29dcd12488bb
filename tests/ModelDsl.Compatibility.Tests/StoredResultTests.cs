namespace ModelDsl.Compatibility.Tests;

public class StoredResultTests
{
    public static TheoryData<string> Commands => [.. Replay.CommandsByVerb["predict"]];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_released_result_predicts_what_it_did(string command)
    {
        using var replay = new Replay();
        await replay.AssertAsReleased(command);
    }
}
