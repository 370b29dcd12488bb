using ModelDsl.Cli.Errors;
using ModelDsl.Tables.Sources;
using ModelDsl.Tables.Text;

namespace ModelDsl.Cli.Fitting;

/// <summary>Reads a whole text in whichever encoding an editor or a shell saved it, as tables are read.</summary>
internal static class TextFile
{
    public static string Read(string path, int largest)
    {
        using var source = Source.FromFile(path, new Limits());
        return Read(source, largest);
    }

    public static string Read(Stream stream, string name, int largest)
    {
        using var source = Source.FromStream(stream, name, new Limits());
        return Read(source, largest);
    }

    private static string Read(Source source, int largest)
    {
        if (source.Rewind().Length > largest)
        {
            throw new InputException($"{source.Name} is over {largest / 1_000_000} MB. Is it the right file?");
        }

        using var bytes = new MemoryStream();
        TextEncoding.Open(source, null).CopyTo(bytes);
        var text = new char[bytes.Length];
        return new(text, 0, TextEncoding.Decode(bytes.GetBuffer().AsSpan(0, text.Length), text, out _));
    }
}
