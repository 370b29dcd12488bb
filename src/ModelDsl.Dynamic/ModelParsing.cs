using ModelDsl.Dynamic.Library;

namespace ModelDsl;

/// <summary>Adds <c>Model.Parse</c>, which compiles a formula at run time.</summary>
public static class ModelParsing
{
    extension(Model)
    {
        /// <summary>
        /// Compiles a formula, such as <c>a*exp(-k*x)</c>, or a text that holds one <c>model</c> block.
        /// <c>lib:NAME</c> gives a model of the <see cref="ModelLibrary"/>.
        /// </summary>
        /// <exception cref="ModelSyntaxException">The text has mistakes, or not exactly one model.</exception>
        public static Model Parse(string text) =>
            LibraryEntry.IsReference(text) ? ModelLibrary.Get(text) : ModelFile.Parse(text).GetModel();

        /// <summary>Compiles a formula for a table: the names that match a column exactly are data.</summary>
        /// <exception cref="ModelSyntaxException">The text has mistakes, or not exactly one model.</exception>
        public static Model Parse(string text, IEnumerable<string> columns) =>
            LibraryEntry.IsReference(text) ? ModelLibrary.Get(text) : ModelFile.Parse(text, null, columns).GetModel();
    }
}
