using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using ModelDsl.Tables.Cells;
using ModelDsl.Tables.Columns;
using Parquet.Data;
using Parquet.Meta;
using StoredType = Parquet.Meta.Type;

namespace ModelDsl.Tables.Columnar;

/// <summary>Gives a column's cell in the next row to any reader, and says whether there was a value.</summary>
internal delegate bool Feed(ICells? cell, int row, int line);

/// <summary>
/// What the stored values of a Parquet column mean. The library would round nanoseconds, and fails on several types in
/// some encodings, so it is left to decode only the integers and bytes behind them.
/// </summary>
internal sealed class ParquetColumn
{
    private const long NanosecondsPerDay = 86_400_000_000_000;

    private readonly int? decimals;
    private readonly bool isHalf;

    /// <summary>For a date or time, the nanoseconds in one step of its integer.</summary>
    private readonly long? step;

    private readonly TimeForm form;

    /// <summary>Takes the type's annotation off the element, unless it is one that the library reads well.</summary>
    public ParquetColumn(SchemaElement element)
    {
        var (logical, old) = (element.LogicalType, element.ConvertedType);
        decimals = logical?.DECIMAL?.Scale ?? (old == ConvertedType.DECIMAL ? element.Scale ?? 0 : null);
        isHalf = logical?.FLOAT16 is not null;
        step = (logical?.TIMESTAMP?.Unit ?? logical?.TIME?.Unit, old) switch
        {
            ({ NANOS: not null }, _) => 1,
            ({ MICROS: not null }, _) or (_, ConvertedType.TIME_MICROS or ConvertedType.TIMESTAMP_MICROS) => 1000,
            ({ MILLIS: not null }, _) or (_, ConvertedType.TIME_MILLIS or ConvertedType.TIMESTAMP_MILLIS) => 1_000_000,
            _ => logical?.DATE is not null || old == ConvertedType.DATE ? NanosecondsPerDay : null,
        };
        form = logical?.TIME is not null || old is ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS
            ? TimeForm.Clock
            : logical?.TIMESTAMP?.IsAdjustedToUTC == true ? TimeForm.Utc : TimeForm.Local;

        bool isPlain = (logical is null && old is null) || logical is { INTEGER: not null } or { UUID: not null }
            or { STRING: not null } or { ENUM: not null } or { JSON: not null }
            || old is ConvertedType.UTF8 or ConvertedType.ENUM or (>= ConvertedType.UINT_8 and <= ConvertedType.JSON);
        IsKnown = isPlain || isHalf || step is not null || decimals is >= 0 and < 400 || logical?.UNKNOWN is not null;
        if (!isPlain)
        {
            (element.LogicalType, element.ConvertedType) = (null, null);
        }

        if (element.Type == StoredType.INT96)
        {
            (element.Type, element.TypeLength, step) = (StoredType.FIXED_LEN_BYTE_ARRAY, 12, 1);
        }

        Kind = !IsKnown ? ColumnKind.Text
            : logical?.UNKNOWN is not null ? ColumnKind.Empty
            : step is not null ? ColumnKind.Time
            : decimals is not null || isHalf ? ColumnKind.Number
            : element.Type switch
            {
                StoredType.BYTE_ARRAY => null,
                StoredType.BOOLEAN or StoredType.FIXED_LEN_BYTE_ARRAY => ColumnKind.Text,
                _ => ColumnKind.Number,
            };
    }

    private delegate bool Converter<T>(T value, ICells cell, int row, int line);

    /// <summary>False for types such as intervals and geometries.</summary>
    public bool IsKnown { get; }

    /// <summary>Null for text, as which numbers and dates are often stored.</summary>
    public ColumnKind? Kind { get; }

    /// <summary>Null if the values are of no type that a table can hold.</summary>
    /// <param name="data">The values that are present.</param>
    /// <param name="level">The definition level of a row that has one.</param>
    public Feed? FeedOf(RawColumnData data, int level) => data switch
    {
        RawColumnData<double> d => FeedOf(d, level, (v, cell, row, line) => cell.Add(v, row, line)),
        RawColumnData<float> d => FeedOf(d, level, (v, cell, row, line) => cell.Add(v, row, line)),
        RawColumnData<long> d => FeedOf(d, level, AddWhole),
        RawColumnData<int> d => FeedOf(d, level, (v, cell, row, line) => AddWhole(v, cell, row, line)),
        RawColumnData<ReadOnlyMemory<char>> d => FeedOf(d, level, (v, cell, row, line) => cell.Add(v.Span, row, line)),
        RawColumnData<ReadOnlyMemory<byte>> d => FeedOf(d, level, AddBytes),
        RawColumnData<short> d => FeedOf(d, level, AddText),
        RawColumnData<ushort> d => FeedOf(d, level, AddText),
        RawColumnData<uint> d => FeedOf(d, level, AddText),
        RawColumnData<ulong> d => FeedOf(d, level, AddText),
        RawColumnData<byte> d => FeedOf(d, level, AddText),
        RawColumnData<sbyte> d => FeedOf(d, level, AddText),
        RawColumnData<bool> d => FeedOf(d, level, AddText),
        RawColumnData<Guid> d => FeedOf(d, level, AddText),
        _ => null,
    };

    private static Feed FeedOf<T>(RawColumnData<T> data, int level, Converter<T> add)
        where T : struct
    {
        var (position, present) = (0, 0);
        return (cell, row, line) =>
            (level == 0 || data.DefinitionLevels[position++] == level) && data.Values[present++] is var value
            && cell is not null && add(value, cell, row, line);
    }

    private static bool AddText<T>(T value, ICells cell, int row, int line) => cell.Add(CellTexts.Of(value), row, line);

    /// <summary>The nanoseconds since 1970, from those of the day and the Julian day.</summary>
    private static Int128 Int96(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64LittleEndian(bytes)
        + (((Int128)BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]) - 2_440_588) * NanosecondsPerDay);

    private bool AddTime(Int128 nanoseconds, ICells cell, int row, int line) =>
        Moment.FromEpoch(nanoseconds, form) is var moment && Int128.Abs(nanoseconds) < (Int128)4e20
        && moment.Ticks <= DateTime.MaxValue.Ticks && moment.Ticks >= 0
            ? cell.Add(moment, row, line)
            : cell.Add("a time beyond the years 1 to 9999", row, line);

    /// <summary>Integers past 2^53 go as text, so that labels keep every digit.</summary>
    private bool AddWhole(long value, ICells cell, int row, int line) =>
        step is { } nanoseconds ? AddTime((Int128)value * nanoseconds, cell, row, line)
        : decimals > 0 ? AddDecimal(value, cell, row, line)
        : value is > -(1L << 53) and < 1L << 53 ? cell.Add(value, row, line)
        : AddText(value, cell, row, line);

    /// <summary>Parsing gives the nearest double, which a division can miss.</summary>
    private bool AddDecimal(BigInteger digits, ICells cell, int row, int line) => cell.Add(
        double.Parse(FormattableString.Invariant($"{digits}e-{decimals}"), CultureInfo.InvariantCulture), row, line);

    private bool AddBytes(ReadOnlyMemory<byte> value, ICells cell, int row, int line) =>
        step is not null ? AddTime(Int96(value.Span), cell, row, line)
        : isHalf ? cell.Add((double)BinaryPrimitives.ReadHalfLittleEndian(value.Span), row, line)
        : decimals is not null && value.Length <= 64
            ? AddDecimal(new(value.Span, isUnsigned: false, isBigEndian: true), cell, row, line)
        : cell.Add(System.Text.Encoding.UTF8.GetString(value.Span), row, line);
}
