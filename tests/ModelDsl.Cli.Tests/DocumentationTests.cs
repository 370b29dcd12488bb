using System.Text.RegularExpressions;
using ModelDsl.Cli.Commands;

namespace ModelDsl.Cli.Tests;

/// <summary>Runs what the documents show. There "..." stands for the rest of a line, or alone for any lines.</summary>
public sealed partial class DocumentationTests
{
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/repl.md")]
    public void The_REPL_prints_what_a_transcript_shows(string document)
    {
        string[][] transcripts = [.. Blocks(document).Where(lines => lines.Any(IsEntry))];

        Assert.NotEmpty(transcripts);
        Assert.All(transcripts, lines => AssertShows(
            lines.SkipWhile(line => !IsEntry(line)),
            Transcript.Of(lines.Where(IsEntry).Select(line => line[Transcript.Prompt.Length..]))));

        static bool IsEntry(string line) => line.StartsWith(Transcript.Prompt, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("docs/command-line.md")]
    [InlineData("docs/tutorial.md")]
    public void Commands_print_what_the_manual_shows(string document)
    {
        string[][] examples = [.. Blocks(document)
            .Where(lines => lines[0].StartsWith("$ modeldsl", StringComparison.Ordinal))];

        Assert.NotEmpty(examples);
        Assert.All(examples, lines =>
        {
            string root = Samples.Root + "/";
            string[] words = [.. ShellWords.Split(lines[0]).Skip(2).Select(w => File.Exists(root + w) ? root + w : w)];
            AssertShows(lines.Skip(1), Cli.Run(words).Succeeded().Out.Replace(root, "", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void The_manual_names_every_option()
    {
        string manual = File.ReadAllText(Path.Join(Samples.Root, "docs", "command-line.md"));

        Assert.All(
            CommandLine.Names.SelectMany(name => CommandLine.Find(name).Groups).SelectMany(group => group.Flags),
            flag => Assert.Matches($"`{flag.Name}[` ]", manual));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.All(
        from page in Directory.GetFiles(Path.Join(Samples.Root, "docs"), "*.md").Append(Samples.Root + "/README.md")
        from link in Link().Matches(Fenced().Replace(File.ReadAllText(page), ""))
        select (File: link.Groups[1].Value is "" ? page : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value),
            Heading: link.Groups[2].Value),
        link => Assert.True(link.Heading == "" ? Path.Exists(link.File) : File.ReadLines(link.File).Any(line =>
            line.StartsWith('#') && link.Heading == string.Concat(line.TrimStart('#', ' ').Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_').Select(char.ToLowerInvariant)))));

    private static IEnumerable<string[]> Blocks(string document) =>
        Fenced().Matches(File.ReadAllText(Path.Join(Samples.Root, document)))
            .Select(block => block.Groups[1].Value.Split('\n'));

    private static void AssertShows(IEnumerable<string> shown, string printed)
    {
        string pattern = string.Concat(shown.Select(line => Snapshot.Steady(line) switch
        {
            "..." => @"(.*\n)*",
            [.. var start, '.', '.', '.'] => Regex.Escape(start) + @".*\n",
            var whole => Regex.Escape(whole) + @"\n",
        }));

        Assert.True(Regex.IsMatch(Snapshot.Steady(printed), $@"\A{pattern}\z"), $"The output is now:\n{printed}");
    }

    [GeneratedRegex(@"\]\((?!http)([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^```\w*\n(.*?)\n```$", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fenced();
}
