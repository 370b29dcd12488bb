using ModelDsl.Fuzz;
using SharpFuzz;

// ModelDsl.Fuzz TARGET serves afl-fuzz. ModelDsl.Fuzz TARGET FILE... replays inputs, such as those that it found.
Dictionary<string, Action<byte[]>> targets = new()
{
    ["language"] = input => FrontEndTarget.Run(System.Text.Encoding.UTF8.GetString(input)),
    ["tables"] = TablesTarget.Run,
};

if (args.Length == 0 || !targets.TryGetValue(args[0], out var target))
{
    Console.Error.WriteLine($"Usage: ModelDsl.Fuzz {string.Join('|', targets.Keys)} [FILE...]");
    return 2;
}

if (args.Length == 1)
{
    Fuzzer.OutOfProcess.Run(stream =>
    {
        using var input = new MemoryStream();
        stream.CopyTo(input);
        target(input.ToArray());
    });
}

int failures = 0;
foreach (string path in args.Skip(1))
{
    try
    {
        target(File.ReadAllBytes(path));
    }
    catch (Exception error)
    {
        failures++;
        Console.WriteLine($"{path}: {error}");
    }
}

return failures == 0 ? 0 : 1;
