namespace Warehouse.EndToEnd.Projects;

public sealed class EmbeddedKeyedSourceTests() : KeyedSourceTests(EngineKind.Embedded);

public sealed class ServerKeyedSourceTests() : KeyedSourceTests(EngineKind.Server);

public abstract class KeyedSourceTests(EngineKind kind)
{
    private const string Header = "Ticket,State,Changed\n";
    private const string Current = "SELECT ticket, state FROM core.tickets ORDER BY ticket, state";
    private const string Outcomes =
        "SELECT load_id, outcome, row_count FROM meta.load_outcome ORDER BY load_id, outcome";

    [Fact]
    public void Run_AnOlderFileLast_KeepsTheNewestRowOfEachKey()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var newer = warehouse.Write(
            "t-2024-03-08.csv",
            Header
                + "A,closed,2024-03-07\nB,stale,2024-02-01\nC,first,2024-03-01\nC ,second,2024-03-01\n"
                + "D,undated,\nE,spam,2024-03-07\n,keyless,2024-03-07\nF,only,\n"
        );
        var older = warehouse.Write(
            "t-2024-03-01.csv",
            Header
                + "A,open,2024-03-01\nB,open,2024-02-02\nC,open,2024-03-01\nD,open,2024-01-01\n"
                + "E,open,2024-03-01\na,other,2024-03-01\n"
        );
        var project = New(warehouse, newer, "--key", "Ticket", "--updated", "changed");
        var lineView = Path.Combine(project, "transforms", "tickets", "core.tickets_line.sql");
        var withRule = File.ReadAllText(lineView)
            .Replace("'no_key'", "'no_key' WHEN state = 'spam' THEN 'spam'", StringComparison.Ordinal);
        File.WriteAllText(lineView, withRule);

        Run(warehouse, project, newer);
        var warnings = Run(warehouse, project, older);

        string[] current = ["A|closed", "a|other", "B|open", "C|second", "D|open", "F|only"];
        string[] outcomes = ["1|kept|3", "1|no_key|1", "1|spam|1", "1|superseded|3", "2|kept|3", "2|superseded|3"];
        Assert.Equal(current, warehouse.Rows(Current));
        Assert.Equal(outcomes, warehouse.Rows(Outcomes));
        Assert.Contains("tickets_key_spellings", warnings, StringComparison.Ordinal);
        Assert.Equal(
            ["second|1", "first|0", "open|0"],
            warehouse.Rows(
                "SELECT state, is_current FROM core.tickets_version WHERE ticket = 'C' ORDER BY version_rank"
            )
        );

        warehouse.Run("transform", "--full", "--project", project).Succeeds();
        Assert.Equal(current, warehouse.Rows(Current));
        Assert.Equal(outcomes, warehouse.Rows(Outcomes));

        warehouse.Session.Execute("UPDATE core.tickets SET ticket = 'A' WHERE ticket = 'B';");
        var check = warehouse.Run("check", "--project", project);
        Assert.Equal(1, check.ExitCode);
        Assert.Contains("Several rows of core.tickets", check.Output + check.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Run_SnapshotsWithNoDateInTheirNames_FollowsTheLatestUpdateUntilItIsUnloaded()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var newer = warehouse.Write("x.csv", Header + "1,closed,2024-03-07\n3,open,2024-03-06\n");
        var older = warehouse.Write("y.csv", Header + "1,open,2024-03-01\n2,open,2024-03-01\n");
        var project = New(warehouse, newer, "--key", "ticket", "--updated", "Changed", "--snapshot");

        Run(warehouse, project, newer);
        Assert.DoesNotContain("warning", Run(warehouse, project, older), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(["1|closed", "3|open"], warehouse.Rows(Current));
        Assert.Equal(["1|kept|2", "2|gone|1", "2|superseded|1"], warehouse.Rows(Outcomes));

        warehouse.Run("unload", "1").Succeeds();
        warehouse.Run("transform").Succeeds();
        Assert.Equal(["1|open", "2|open"], warehouse.Rows(Current));
        Assert.Equal(["2|kept|2"], warehouse.Rows(Outcomes));
    }

    [Fact]
    public void Run_ASnapshotThatReturnsToEarlierBytes_IsCurrent_AndAFileWithOnlyTheKeyIsRefused()
    {
        using var warehouse = TestWarehouse.Open(kind);
        const string calm = Header + "1,open,2024-03-01\n";
        var first = warehouse.Write("in/t-2024-03-01.csv", calm);
        warehouse.Write("in/t-2024-03-08.csv", calm + "2,open,2024-03-07\n");
        warehouse.Write("in/t-2024-03-15.csv", calm);
        var project = New(warehouse, first, "--key", "ticket", "--snapshot");

        var warnings = Run(warehouse, project, Path.GetDirectoryName(first));
        Assert.Contains("rows_loaded = 1, rows_before = 2", warnings, StringComparison.Ordinal);
        var unrelated = warehouse.Write("lottery-2024-04-01.csv", "Ticket,Prize\n7,100\n");
        var refusal = warehouse.Run("load", unrelated, "--project", project);

        Assert.Equal(["1|open"], warehouse.Rows(Current));
        Assert.Equal(1, refusal.ExitCode);
        Assert.Contains("fits no source", refusal.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Load_TheBytesOfAnEarlierOrUnloadedSnapshot_CountAgainWithAppendOrAnotherDate()
    {
        using var warehouse = TestWarehouse.Open(kind);
        const string both = Header + "1,open,2024-03-01\n2,open,2024-03-01\n";
        var now = warehouse.Write("now.csv", both);
        var project = New(warehouse, now, "--key", "ticket", "--snapshot");
        string[] load = ["load", "--project", project];
        warehouse.Run([.. load, now]).Succeeds();
        warehouse.Run([.. load, "--append", warehouse.Write("now.csv", Header + "1,closed,2024-03-02\n")]).Succeeds();

        var copy = warehouse.Run([.. load, warehouse.Write("copy.csv", both)]).Succeeds();
        warehouse.Run([.. load, "--append", warehouse.Write("now.csv", both)]).Succeeds();
        warehouse.Run("transform").Succeeds();

        Assert.Contains("load it with --append", copy.Error, StringComparison.Ordinal);
        Assert.Equal(["1|open", "2|open"], warehouse.Rows(Current));

        const string last = Header + "3,open,2024-03-03\n4,open,2024-03-03\n";
        warehouse.Run([.. load, warehouse.Write("t-2040-01-01.csv", last)]).Succeeds();
        warehouse.Run("unload", "4").Succeeds();
        Run(warehouse, project, warehouse.Write("t-2040-01-08.csv", last));
        Assert.Equal(["3|open", "4|open"], warehouse.Rows(Current));
    }

    [Fact]
    public void Update_ACompoundKeyAndALaterLayout_KeepsEarlierRowsAndTakesTheNewValues()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var first = warehouse.Write(
            "t-2024-03-01.csv",
            "Desk,Ticket,State,Opened,Hours,Size\n1,1,open,2024-03-01,2,1234567\n2,1,open,2024-03-01,3,15\n"
        );
        var second = warehouse.Write(
            "t-2024-03-08.csv",
            "Desk,Ticket,Status,Opened,Hours,Size,Outcome\n2,1,closed,2024-03-01 09:30,3.5,large,fixed\n"
        );
        var project = New(warehouse, first, "--key", "Desk", "--key", "Ticket");
        Run(warehouse, project, first);
        File.Delete(first);

        New(warehouse, second, "--update");
        Run(warehouse, project, second);

        Assert.Equal(
            ["1|open|2024-03-01 00:00:00|2|1234567|none", "2|closed|2024-03-01 09:30:00|3.5|large|fixed"],
            warehouse.Rows(
                "SELECT desk, state, opened, hours, size, COALESCE(outcome_2, 'none') FROM core.tickets ORDER BY desk"
            )
        );
        Assert.Equal(["1234567"], warehouse.Rows("SELECT avg_size FROM answers.tickets_by_month"));
    }

    [Fact]
    public void Update_TextInTheKeyAndTheVersion_KeepsKeysApartByCaseAndVersionsInOrder()
    {
        using var warehouse = TestWarehouse.Open(kind);
        var first = warehouse.Write("t-2024-03-01.csv", Header + "1,open,9\n2,open,1\n");
        var rows = Header + "1,closed,10\nab,lower,1\nAB,upper,1\n";
        var project = New(warehouse, first, "--key", "Ticket", "--updated", "Changed", "--snapshot");
        Run(warehouse, project, first);

        New(warehouse, warehouse.Write("sample.csv", rows + "3,open,draft\n"), "--update");
        var warnings = Run(warehouse, project, warehouse.Write("t-2024-03-08.csv", rows));

        Assert.Equal(["1|closed", "ab|lower", "AB|upper"], warehouse.Rows(Current));
        Assert.Contains("tickets_key_spellings", warnings, StringComparison.Ordinal);
    }

    private static string New(TestWarehouse warehouse, string file, params string[] options)
    {
        var project = Path.Combine(warehouse.Folder, "project");
        Tool.Run(["new", "tickets", "--from", file, "--project", project, .. options]).Succeeds();
        return project;
    }

    /// <summary>Returns the warnings.</summary>
    private static string Run(TestWarehouse warehouse, string project, string file) =>
        warehouse.Run("run", "--no-report", "--project", project, file).Succeeds().Error;
}
