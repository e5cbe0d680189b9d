using System.Text.RegularExpressions;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Report;

namespace Warehouse.EndToEnd.Health;

/// <summary>Keeps a built-in outcome or model from being added without its words for the Health page.</summary>
public sealed partial class HealthWordTests
{
    /// <summary>The other words that the procedures which judge rows give as values.</summary>
    private static readonly string[] NeedNoReason = ["kept", "all_day", "end_assumed", "stated"];

    [Fact]
    public void OutcomeReasons_EveryOutcomeOfABuiltInProcedure_HasWords()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        var scripts = Definitions.BuiltIn.In("transforms").ToDictionary(file => file.Name, file => file.Text);
        var judges = warehouse.Rows(
            """
            SELECT transform FROM meta.transform_dependency
            WHERE object_name = 'meta.transform_outcome' AND is_written = 1
            """
        );

        var unworded = judges.SelectMany(judge =>
            OutcomesOf(judge).Except(NeedNoReason).Except(Worded(judge)).Select(outcome => $"{judge}: {outcome}")
        );

        Assert.Contains("round_trip", OutcomesOf("core.build_bike_trips"));
        Assert.Contains("speed_outlier", OutcomesOf("core.build_timed_trips"));
        Assert.NotEmpty(judges);
        Assert.Equal("", string.Join(", ", unworded));

        // A procedure may leave the judging to a view that it reads.
        IEnumerable<string> OutcomesOf(string judge) =>
            warehouse
                .Rows("SELECT object_name FROM meta.transform_dependency WHERE transform = @judge", new { judge })
                .Select(name => scripts.GetValueOrDefault(name, ""))
                .Where(text => OutcomeColumn().IsMatch(text))
                .Append(scripts[judge])
                .SelectMany(text => GivenWord().Matches(text))
                .Select(match => match.Groups["word"].Value);

        string[] Worded(string judge) =>
            warehouse.Rows(
                """
                SELECT words.outcome
                FROM work.outcome_reason AS words
                JOIN meta.transform_source AS behind ON behind.staging_table = CONCAT('staging.', words.source)
                WHERE behind.transform = @judge
                """,
                new { judge }
            );
    }

    [Fact]
    public void ModelStatus_EveryBuiltInModel_IsListed()
    {
        var view = Definitions.BuiltIn.In("transforms").Single(file => file.Name == "answers.model_status");

        Assert.All(Definitions.BuiltIn.In("models"), model =>
            Assert.Contains($"('{model.Name}', ", view.Text, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Report_WithOnlyANoticeForASubject_LeavesItsPageOut()
    {
        using var warehouse = TestWarehouse.Open(EngineKind.Embedded);
        warehouse.Session.Execute(
            """
            INSERT INTO ml.training (
                training_id, model, outcome, message, definition, beats_baselines,
                training_rows, validation_rows, test_rows, trained_at)
            VALUES (1, 'subway-busy', 'no_data', 'Nothing.', '', 0, 0, 0, 0, '2024-01-01');
            """
        );

        var report = new Reporter(warehouse.Workspace).Write(
            new ReportFile(Path.Combine(warehouse.Folder, "report.html"))
        );

        Assert.Empty(report.Mistakes);
        Assert.Equal(["Health"], report.Pages);
    }

    [GeneratedRegex(@"\bAS (exclusion|outcome)\b")]
    private static partial Regex OutcomeColumn();

    // A word that a CASE gives, that follows a load's id or a line's day, or that an exclusion is set to.
    [GeneratedRegex(@"(THEN|ELSE|load_id,|started_on,|exclusion =|exclusion,)\s+'(?<word>[a-z_]+)'")]
    private static partial Regex GivenWord();
}
