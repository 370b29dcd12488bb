namespace ModelDsl.Cli.Tests;

public sealed class ShellCompletionTests
{
    [Theory]
    [InlineData("modeldsl p", "predict peek")]
    [InlineData("modeldsl help su", "suggest")]
    [InlineData("modeldsl fit 'a * x' d.csv --lo", "--loss --log")]
    [InlineData("modeldsl fit --log ", "x y xy")]
    [InlineData("modeldsl fit --interval=s", "--interval=sandwich --interval=serial")]
    [InlineData("modeldsl fit --loss hu", "huber")]
    [InlineData("modeldsl peek --header ", "none")]
    [InlineData("modeldsl fit lib:Gomp", "lib:Gompertz")]
    [InlineData("modeldsl completion z", "zsh")]
    [InlineData("modeldsl fit --plot ", "")]
    [InlineData("modeldsl fit a*x da", "")]
    [InlineData("modeldsl nothing --", "")]
    [InlineData("", "")]
    public void A_line_is_finished_or_left_to_the_shell_s_files(string line, string words) =>
        Assert.Equal(words, Cli.Run("completion", "--line", line).Succeeded().Out.Replace('\n', ' ').TrimEnd());

    [Fact]
    public void An_unknown_shell_is_refused() => Cli.Run("completion", "csh").Refused("bash, zsh, fish, powershell");

    [SkippableFact]
    public async Task Bash_gets_the_part_of_a_word_that_it_replaces()
    {
        Skip.IfNot(File.Exists("/bin/bash"));
        using var bash = Processes.StartProgram("/bin/bash", "-c", $$"""
            modeldsl() { '{{Processes.Host}}' '{{Processes.Command}}' "$@"; }
            eval "$(modeldsl completion bash)"
            COMP_LINE='modeldsl fit lib:Gomp data.csv' COMP_POINT=21
            _modeldsl
            echo "${COMPREPLY[@]}"
            """);

        Assert.Equal("Gompertz\n", await bash.StandardOutput.ReadToEndAsync().WaitAsync(Processes.Patience));
    }
}
