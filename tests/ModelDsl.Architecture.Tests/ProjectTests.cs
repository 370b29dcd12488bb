namespace ModelDsl.Architecture.Tests;

public class ProjectTests
{
    private static readonly Dictionary<string, Layers> Documented = Layers.Read(Repository.ArchitecturePage);

    public static TheoryData<string> Projects => [.. Repository.Projects];

    [Fact]
    public void The_architecture_page_has_a_row_for_each_project_and_no_other() =>
        Assert.Equal(Repository.Projects.Order(), Documented.Keys.Order());

    [Theory]
    [MemberData(nameof(Projects))]
    public void Each_folder_uses_only_the_layers_below_it(string project)
    {
        List<string> faults = Documented[project].Faults(Repository.Compile(project));
        Assert.True(faults.Count == 0, $"{project} departs from docs/architecture.md:\n{string.Join('\n', faults)}");
    }
}
