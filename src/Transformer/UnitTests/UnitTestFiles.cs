using System.Text.Json;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>Chooses which of the JSON files under a project's tests/ to run.</summary>
internal static class UnitTestFiles
{
    private static readonly string[] TestKeys = ["of", "given", "expect", "leak"];

    /// <param name="names">Of tests, of their folders, or of what they test. None stands for all.</param>
    public static List<DefinitionFile> Choose(Definitions definitions, IReadOnlyList<string> names, Feedback feedback)
    {
        var files = definitions.In("tests").Where(file => !file.IsBuiltIn).ToLookup(MayBeATest);
        foreach (var other in files[false])
        {
            feedback.Warn(
                $"{other.Path} was skipped, because it has none of a test's keys: of, given, expect and leak."
            );
        }

        var tests = files[true].ToList();
        if (tests.Count == 0)
        {
            throw new WarehouseException(
                "There are no unit tests, so nothing was tested. "
                    + "Write them as JSON files under tests/ in a project, and name the project with --project."
            );
        }

        var known = tests.SelectMany(NamesOf).ToList();
        if (names.FirstOrDefault(name => !known.Exists(name.Is)) is { } unknown)
        {
            throw new UsageException($"There is no test {unknown}.{Suggestion.For(unknown, known)}");
        }

        return tests.FindAll(test => names.Count == 0 || NamesOf(test).Any(known => names.Any(known.Is)));
    }

    public static bool IsLeakTest(DefinitionFile file) =>
        RootOf(file) is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("leak", out _);

    /// <summary>A file that is not valid JSON counts as a test, so that a broken test is never skipped.</summary>
    private static bool MayBeATest(DefinitionFile file) =>
        RootOf(file) is not { } root
        || (root.ValueKind == JsonValueKind.Object && TestKeys.Any(key => root.TryGetProperty(key, out _)));

    private static IEnumerable<string> NamesOf(DefinitionFile file)
    {
        yield return file.Name;
        yield return Path.GetFileName(Path.GetDirectoryName(file.Path))!;
        yield return file.Path;
        if (RootOf(file) is { } root && root.TryGetProperty(IsLeakTest(file) ? "model" : "of", out var subject))
        {
            yield return subject.GetRawText().Trim('"');
        }
    }

    private static JsonElement? RootOf(DefinitionFile file)
    {
        try
        {
            return JsonElement.Parse(file.Text);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
