namespace ModelDsl;

/// <summary>Adds <c>Loss.Parse</c>.</summary>
public static class LossParsing
{
    extension(Loss)
    {
        /// <summary>A built-in loss as the language writes it, such as <c>huber(1.5)</c>.</summary>
        /// <exception cref="ModelSyntaxException">The text names no loss, or its arguments do not suit it.</exception>
        public static Loss Parse(string text) => ModelFile.Parse("").GetLoss(text);
    }
}
