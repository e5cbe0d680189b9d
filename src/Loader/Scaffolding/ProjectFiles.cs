using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Database.Files;

namespace Warehouse.Loader.Scaffolding;

/// <summary>A file to be written into a project.</summary>
/// <param name="Path">From the project's root, with forward slashes.</param>
internal sealed record ProjectFile(string Path, string Text);

/// <summary>Writes files into a project's folder: all of them or none, and no new one over another.</summary>
internal static class ProjectFiles
{
    /// <summary>Migrations apply in order of name, so the number is as wide as the last one's.</summary>
    public static string NextMigrationNumber(Definitions existing)
    {
        var last = existing
            .In("migrations")
            .Where(file => !file.IsBuiltIn)
            .Select(file => file.Name)
            .Max(StringComparer.Ordinal)
            ?? "0000";
        var digits = string.Concat(last.TakeWhile(char.IsAsciiDigit));
        var next = long.TryParse(digits, CultureInfo.InvariantCulture, out var number)
            ? (number + 1).ToString(CultureInfo.InvariantCulture).PadLeft(digits.Length, '0')
            : "";
        return string.CompareOrdinal(next, last) > 0 ? next : $"{last}_next";
    }

    /// <summary>Returns the paths that were written.</summary>
    public static List<string> Create(string root, List<ProjectFile> files)
    {
        var paths = files.ConvertAll(file => Path.Combine([root, .. file.Path.Split('/')]));
        if (paths.Find(Path.Exists) is { } taken)
        {
            throw new UsageException($"{taken} exists already. Nothing was written. Move it, or choose another name.");
        }

        NewFiles.Create(paths.Zip(files, (path, file) => (path, file.Text.ReplaceLineEndings("\n"))));
        return paths;
    }

    /// <summary>Creates some files and gives others a new text. Returns the paths of both.</summary>
    public static List<string> Change(string root, List<ProjectFile> created, List<DefinitionFile> edited)
    {
        var paths = Create(root, created);
        Dictionary<string, byte[]> originals = [];
        foreach (var file in edited)
        {
            try
            {
                var original = File.ReadAllBytes(file.Path);
                DraftFile.Replace(file.Path, draft => File.WriteAllText(draft, file.Text));
                originals.Add(file.Path, original);
            }
            catch (Exception error) when (WriteFault.Is(error))
            {
                Undo(paths, originals);
                throw new WarehouseException($"{WriteFault.For(file.Path, error).Message} Nothing was changed.", error);
            }
        }

        return [.. paths, .. originals.Keys];
    }

    private static void Undo(List<string> created, Dictionary<string, byte[]> originals)
    {
        created.ForEach(File.Delete);
        foreach (var (path, bytes) in originals)
        {
            File.WriteAllBytes(path, bytes);
        }
    }
}
