namespace Warehouse.Report.Pages;

internal enum ChartKind
{
    Table,
    Bars,
    Stack,
    Ranking,
    Lines,
    Band,
    Points,
    Heatmap,
    Boxes,
    Map,
    Timeline,
}

internal enum ValueFormat
{
    Text,
    Whole,
    Number,
    Percent,
    Share,
    Dollars,
    Hour,
    Month,
    Day,
    Time,
}

/// <summary>Okabe and Ito's palette, which readers with any common colour blindness can tell apart.</summary>
internal enum Colour
{
    Blue,
    Orange,
    Green,
    Red,
    Sky,
    Pink,
    Yellow,
    Grey,
}

internal enum Total
{
    Sum,
    Count,
    Min,
    Max,
}
