using ModelDsl.Tables.Columns;
using ModelDsl.Tables.Sources;

namespace ModelDsl.Tables.Cells;

/// <summary>A cell kept so that a message can show it.</summary>
internal sealed record Witness(int Line, string Text)
{
    public string Quoted => TableException.Quote(Text);
}

/// <summary>What a cell can show of the way in which its column is written.</summary>
internal enum Clue
{
    Point,
    Comma,
    PointOrThousands,
    CommaOrThousands,
    Integer,
    DayFirst,
    MonthFirst,
    DayOrMonthFirst,
    Nanoseconds,
    Local,
    Utc,
    Clock,
}

/// <summary>The first cell that gave each clue.</summary>
internal sealed class Evidence
{
    private readonly Witness?[] witnesses = new Witness?[(int)Clue.Clock + 1];

    public Witness? this[Clue clue] => witnesses[(int)clue];

    public void Add(Clue clue, int line, ReadOnlySpan<char> text) =>
        witnesses[(int)clue] ??= new Witness(line, text.ToString());

    public void Add(Numeral numeral, int line, ReadOnlySpan<char> text)
    {
        var clue = numeral.Mark switch
        {
            '.' => numeral.IsAmbiguous ? Clue.PointOrThousands : Clue.Point,
            ',' => numeral.IsAmbiguous ? Clue.CommaOrThousands : Clue.Comma,
            _ => Clue.Integer,
        };
        Add(clue, line, text);
    }

    public void Add(Moment moment, int line, ReadOnlySpan<char> text)
    {
        Add(Clue.Local + (int)moment.Form, line, text);
        if (moment.Nanoseconds > 0)
        {
            Add(Clue.Nanoseconds, line, text);
        }

        if (moment.Order != '\0')
        {
            var certain = moment.Order == 'd' ? Clue.DayFirst : Clue.MonthFirst;
            Add(moment.IsAmbiguous ? Clue.DayOrMonthFirst : certain, line, text);
        }
    }

    /// <summary>Adds what later rows showed.</summary>
    public void Append(Evidence later)
    {
        for (int i = 0; i < witnesses.Length; i++)
        {
            witnesses[i] ??= later.witnesses[i];
        }
    }
}
