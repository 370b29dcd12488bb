using System.Text;
using ModelDsl.Cli.Errors;

namespace ModelDsl.Cli.Reports;

/// <summary>A file that is written whole or not at all, and never over an input.</summary>
internal sealed class OutputFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);
    private readonly string _option;
    private readonly string _target;

    private OutputFile(string option, string path, string target) => (_option, Name, _target) = (option, path, target);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    private static StringComparison PathComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Checks a path before any work is done, so that no work is lost to a slip in it.</summary>
    /// <param name="option">The option or command that names the file.</param>
    /// <param name="path">Where to write.</param>
    /// <param name="inputs">The paths that were or will be read; "-" is standard input.</param>
    public static OutputFile Claim(string option, string path, IEnumerable<string> inputs)
    {
        if (path is "" or "-" || Directory.Exists(path))
        {
            throw new InputException($"{option} needs the name of a file, but got \"{path}\".");
        }

        string target = IsDevice(path) ? path : Resolve(path);
        foreach (string input in inputs)
        {
            if (target.Equals(Resolve(input == "-" ? "/dev/stdin" : input), PathComparison))
            {
                throw new InputException($"{option} {path} would overwrite an input. Choose another name.");
            }
        }

        return Directory.Exists(Path.GetDirectoryName(target))
            ? new(option, path, target)
            : throw new InputException($"{option} {path}: the folder {Path.GetDirectoryName(path)} does not exist.");
    }

    public void RequireOtherThan(OutputFile? other)
    {
        if (other is not null && _target.Equals(other._target, PathComparison))
        {
            throw new InputException($"{other._option} and {_option} both name {Name}. Give each its own file.");
        }
    }

    public void Write(Action<TextWriter> content)
    {
        try
        {
            // Pipes and devices have no length. They must not be replaced, and hold nothing that could be lost.
            if (IsDevice(_target) || new FileInfo(_target) is { Exists: true, Length: 0 })
            {
                WriteInPlace(content);
            }
            else
            {
                Replace(content);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is IOException ? error.Message : "Permission is denied.";
            throw new InputException($"{_option} {Name} could not be written. {cause}");
        }
    }

    private static bool IsDevice(string path) =>
        path is "/dev/stdout" or "/dev/stderr" or "/dev/null" || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    /// <summary>The full path with every link followed, in its folders too.</summary>
    private static string Resolve(string path, int depth = 0)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } parent || depth > 40)
        {
            return path;
        }

        string folder = Resolve(parent, depth);
        path = Path.Join(folder, Path.GetFileName(path));
        return new FileInfo(path).LinkTarget is { } link ? Resolve(Path.Combine(folder, link), depth + 1) : path;
    }

    private void WriteInPlace(Action<TextWriter> content)
    {
        using var whole = new MemoryStream();
        using (var writer = new StreamWriter(whole, Utf8, leaveOpen: true))
        {
            content(writer);
        }

        using var file = new FileStream(_target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        whole.WriteTo(file);
    }

    private void Replace(Action<TextWriter> content)
    {
        string draft = Path.Join(Path.GetDirectoryName(_target), $".modeldsl-{Path.GetRandomFileName()}");
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            using (var writer = new StreamWriter(file, Utf8, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(_target))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(_target));
                }

                content(writer);
                writer.Flush();
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, _target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
