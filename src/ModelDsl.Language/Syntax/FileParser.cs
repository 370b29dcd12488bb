using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using ModelDsl.Language.Diagnostics;

namespace ModelDsl.Language.Syntax;

/// <summary>Parses a text statement by statement, and gathers the statements of each model block.</summary>
internal sealed class FileParser
{
    private readonly DiagnosticList _diagnostics;
    private readonly SyntaxErrors _errors;
    private readonly SyntaxBuilder _builder;
    private readonly List<StatementSyntax> _file = [];
    private ModelSyntax? _model;
    private TextSpan _brace;

    private FileParser(DiagnosticList diagnostics, Predicate<string> isBuiltIn, bool takesTexts)
    {
        _diagnostics = diagnostics;
        _errors = new SyntaxErrors(diagnostics, isBuiltIn) { TakesTexts = takesTexts };
        _builder = new SyntaxBuilder(diagnostics);
    }

    /// <param name="diagnostics">Holds the text, and gets its mistakes.</param>
    /// <param name="isBuiltIn">Knows the functions: the hint for <c>sin x</c> is a call, not a product.</param>
    /// <param name="takesTexts">Whether it is a condition on rows.</param>
    public static List<StatementSyntax> Parse(
        DiagnosticList diagnostics, Predicate<string> isBuiltIn, bool takesTexts = false)
    {
        var parser = new FileParser(diagnostics, isBuiltIn, takesTexts);
        try
        {
            foreach (var statement in TokenReader.Split(TokenReader.Lex(diagnostics.Source.Text)))
            {
                if (!diagnostics.IsFull)
                {
                    parser.AddWithRoom(statement);
                }
            }
        }
        catch (LimitException limit)
        {
            diagnostics.Report(limit, default);
        }

        parser.AbandonModel();
        return parser._file;
    }

    /// <summary>
    /// The deepest nesting nearly fills a megabyte, and frames change size as the JIT compiles a method again. Such a
    /// statement is read on a larger stack, or the same text would pass at one time and fail at another.
    /// </summary>
    private void AddWithRoom(StatementTokens statement)
    {
        try
        {
            Add(statement, hasRoom: false);
        }
        catch (InsufficientExecutionStackException)
        {
            var task = new Task(() => Add(statement, hasRoom: true));
            new Thread(() => task.RunSynchronously(TaskScheduler.Default), maxStackSize: 8 << 20).Start();
            task.GetAwaiter().GetResult();
        }
    }

    private void Add(StatementTokens statement, bool hasRoom)
    {
        var tokens = statement.Tokens;
        var last = tokens[tokens.Count - 2];
        var span = tokens[0].Span().Through(last.Span());
        var tree = _errors.CheckTokens(tokens) ? Recognise(tokens, hasRoom) : null;
        if (tree?.close() is not null)
        {
            CloseModel(span);
            return;
        }

        string? documentation = statement.JoinDocumentation("\n");
        var calls = Calls(tokens);
        foreach (var syntax in (tree is null ? null : _builder.Build(tree, tokens)) ?? Salvage(tokens))
        {
            (syntax.Span, syntax.Documentation, syntax.Calls, calls) = (span, documentation, calls, []);
            syntax.FullStart = statement.Documentation.Count > 0 ? statement.Documentation[0].StartIndex : span.Start;
            if (syntax is ModelSyntax model)
            {
                AbandonModel();
                _file.Add(model);
                (_model, _brace) = (model, last.Span());
            }
            else
            {
                (_model?.Body ?? _file).Add(syntax);
            }
        }
    }

    private static List<string> Calls(List<IToken> tokens)
    {
        var calls = new List<string>();
        var seen = new HashSet<string>();
        int first = tokens[0].Type is FitLexer.MODEL or FitLexer.FN or FitLexer.LOSS ? 2 : 0;
        for (int i = first; i + 1 < tokens.Count; i++)
        {
            if (tokens[i].Type == FitLexer.NAME && tokens[i + 1].Type == FitLexer.OPEN && seen.Add(tokens[i].Text))
            {
                calls.Add(Spellings.ReadName(tokens[i].Text));
            }
        }

        return calls;
    }

    private FitParser.StatementContext? Recognise(List<IToken> tokens, bool hasRoom)
    {
        var stream = new CommonTokenStream(new ListTokenSource(tokens));
        var parser = new FitParser(stream, TextWriter.Null, TextWriter.Null) { ErrorHandler = new BailErrorStrategy() };
        parser.Interpreter.PredictionMode = PredictionMode.SLL;
        parser.HasRoom = hasRoom;
        parser.RemoveErrorListeners();
        try
        {
            return parser.statement();
        }
        catch (ParseCanceledException)
        {
            _errors.Unexpected(tokens, stream.Index);
        }
        catch (LimitException limit)
        {
            _diagnostics.Report(limit, tokens[stream.Index].Span());
        }

        return null;
    }

    /// <summary>A broken header still opens its block, so that the statements in it are not all misplaced.</summary>
    private static StatementSyntax[] Salvage(List<IToken> tokens)
    {
        var names = tokens.FindAll(token => token.Type == FitLexer.NAME).ConvertAll(t => Spellings.ReadName(t.Text));
        var broken = new BrokenSyntax(names) { DeclaresParameters = tokens[0].Type == FitLexer.PARAM };
        if (tokens[0].Type != FitLexer.MODEL && tokens[tokens.Count - 2].Type != FitLexer.OPEN_BRACE)
        {
            return [broken];
        }

        string name = tokens[0].Type == FitLexer.MODEL ? broken.Names[0] : "";
        return [new ModelSyntax(new NameSyntax(tokens[1].Span(), name), []), broken];
    }

    private void CloseModel(TextSpan brace)
    {
        if (_model is null)
        {
            _diagnostics.Report(Fault.UnmatchedBracket, brace, "this '}' closes no model; remove it");
            return;
        }

        _builder.LeaveBlock();
        _model.Span = _model.Span.Through(brace);
        _model = null;
    }

    private void AbandonModel()
    {
        if (_model is not null && _diagnostics.Source[_brace] == "{")
        {
            _diagnostics.Report(Fault.UnmatchedBracket, _brace, "this '{' is never closed; end the model with '}'");
            _model.Body.Add(new BrokenSyntax([]));
        }

        _model = null;
    }
}
