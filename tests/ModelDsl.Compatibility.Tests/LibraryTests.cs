using System.Reflection;
using Consumer;

namespace ModelDsl.Compatibility.Tests;

public class LibraryTests
{
    private static readonly Recording Output = Recording.Read("Program/output.json", Recording.Fitted);
    private static readonly Recording Files = Recording.Read("Language/files.json", Recording.Computed);

    [Fact]
    public void The_program_compiled_afresh_gives_its_released_output() => Output.AssertKeptBy(Tour.Run());

    [Fact]
    public void The_program_as_the_release_compiled_it_gives_its_released_output()
    {
        MethodInfo run = Assembly.LoadFrom(Recording.PathOf("Program/Consumer.dll"))
            .GetType(typeof(Tour).FullName!, throwOnError: true)!
            .GetMethod(nameof(Tour.Run))!;

        Output.AssertKeptBy(run.CreateDelegate<Func<string>>()());
    }

    [Fact]
    public void Files_keep_their_meaning_when_parsed() =>
        Files.AssertKeptBy(Grammar.Describe(Grammar.ParseFiles(Recording.PathOf("Language"))));

    [Fact]
    public void Files_keep_their_meaning_when_generated() =>
        Files.AssertKeptBy(Grammar.Describe(
        [
            OwnFunctions.Model, NewWordsAsParameters.Model, NewWordsAsData.Model, NewWordsBeforeASign.Model,
            OldWords.Model, Statements.Model, OwnLoss.Model, NoInput.Model, EmptyHeader.Model, NoLeftSide.Model,
            Operators.Model, Typeset.Model, Lines.Model, BareFormula.Model,
        ]));

    [Fact]
    public void Bare_formulas_keep_their_meaning() =>
        Recording.Read("Language/formulas.json", Recording.Computed)
            .AssertKeptBy(Grammar.DescribeFormulas(Recording.PathOf("Language/formulas.txt")));
}
