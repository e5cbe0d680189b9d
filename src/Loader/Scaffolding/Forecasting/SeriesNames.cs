using System.Text.RegularExpressions;

namespace Warehouse.Loader.Scaffolding.Forecasting;

/// <summary>
/// Names the file's columns in the views of a series. A column keeps its name, unless the views compute one like it.
/// </summary>
internal sealed partial class SeriesNames
{
    private readonly Dictionary<string, string> given = [];

    public SeriesNames(Series series)
    {
        // The file's own columns choose before the features that are made from them.
        Time = Of(series.Time);
        Target = Of(series.Target);
        foreach (var column in series.Known.Concat(series.Later))
        {
            Of(column);
        }

        Entity = series.Entity is null ? "series_name" : Of(series.Entity);
        EntityColumn = series.Entity is null ? [] : [Entity];
    }

    public string Time { get; }

    public string Target { get; }

    public string Entity { get; }

    /// <summary>The entity's column as a list, which is empty for a single series.</summary>
    public IReadOnlyList<string> EntityColumn { get; }

    /// <param name="suffix">Tells a feature that is made from the column from the column itself.</param>
    public string Of(SubjectColumn column, string suffix = "")
    {
        var key = $"{column.Position}{suffix}";
        if (!given.TryGetValue(key, out var name))
        {
            var wanted = column.Name + suffix;
            name = SafeNames.Unused(Computed().IsMatch(wanted) ? $"file_{wanted}" : wanted, given.ContainsValue);
            given.Add(key, name);
        }

        return name;
    }

    /// <summary>Matches every name that the views give to a column of their own.</summary>
    [GeneratedRegex(
        """
            ^( series_(name|number) | step_(number|on) | (first|last|data_end|needed|last_known|last_listed)_step
             | edition_(rank|number) | is_(coming|weekend|holiday|before_holiday|after_holiday)
             | (hour|day|month)_of_(day|week|year) | holidays | four_week_mean | baseline_last_week | (own_)?scale
             | (all_)?(surprise|expected) | usual(_like_days)? | (mean|size)_ever
             | (all_)?(lag|usual|mean|size|surprise|expected|pace|usual_at_pace|usual_at_all_pace|holiday_lag)
               _\d+_(hour|day|week)s?(_\w+)?
             | (usual_like_days|mean_ever)_ratio | year_before(_size|_ratio)?
            )$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Computed();
}
