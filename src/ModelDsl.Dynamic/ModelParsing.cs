namespace ModelDsl;

/// <summary>Adds <c>Model.Parse</c>, which compiles a formula at run time.</summary>
public static class ModelParsing
{
    extension(Model)
    {
        /// <summary>
        /// Compiles a formula, such as <c>a*exp(-k*x)</c>, or a text that holds one <c>model</c> block.
        /// </summary>
        /// <exception cref="ModelSyntaxException">The text has mistakes, or not exactly one model.</exception>
        public static Model Parse(string text) => ModelFile.Parse(text).GetModel();

        /// <summary>Compiles a formula for a table: the names that match a column exactly are data.</summary>
        /// <exception cref="ModelSyntaxException">The text has mistakes, or not exactly one model.</exception>
        public static Model Parse(string text, IEnumerable<string> columns) =>
            ModelFile.Parse(text, null, columns).GetModel();
    }
}
