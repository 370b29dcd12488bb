using System.Reflection;

namespace ModelDsl.Cli.Commands;

internal static class Release
{
    public static string? Version => typeof(Release).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0];
}
