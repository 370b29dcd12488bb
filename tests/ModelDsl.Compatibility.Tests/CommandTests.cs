using System.Text.RegularExpressions;

namespace ModelDsl.Compatibility.Tests;

public partial class CommandTests
{
    public static TheoryData<string> Commands =>
        [.. Replay.CommandsByVerb.Where(verb => verb.Key != "predict").SelectMany(commands => commands)];

    public static TheoryData<string> Options => [.. File.ReadLines(Recording.PathOf("Command/options.txt"))];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task A_command_gives_what_it_gave(string command)
    {
        using var replay = new Replay();
        await replay.AssertAsReleased(command);
    }

    [Theory]
    [MemberData(nameof(Options))]
    public async Task A_verb_still_has_its_options(string verbAndOptions)
    {
        string[] words = verbAndOptions.Split(' ');
        using var replay = new Replay();

        var (_, help, _) = await replay.Run([words[0], "--help"]);

        Assert.Empty(words[1..].Except(OptionName().Matches(help).Select(match => match.Value)));
    }

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex OptionName();
}
