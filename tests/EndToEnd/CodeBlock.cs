using System.Text.RegularExpressions;

namespace Warehouse.EndToEnd;

/// <summary>A fenced block of a page of the manual.</summary>
/// <param name="Path">The file that the line before it names, if any.</param>
internal sealed partial record CodeBlock(string Language, string Code, string Path)
{
    public IEnumerable<string> Commands => Line().Matches(Code).Select(line => line.Value);

    public static IEnumerable<CodeBlock> In(string page) =>
        Block()
            .Matches(File.ReadAllText(System.IO.Path.Combine(SharedData.Checkout, page)).ReplaceLineEndings("\n"))
            .Select(block => new CodeBlock(
                block.Groups["language"].Value,
                block.Groups["code"].Value,
                block.Groups["path"].Value
            ));

    public static string[] Arguments(string command)
    {
        string[] words = [.. Word().Matches(command).Select(word => word.Value.Trim('"'))];
        Assert.Equal("warehouse", words[0]);
        return words[1..];
    }

    /// <summary>Runs a command in the warehouse's folder, and returns its output.</summary>
    public static string Run(TestWarehouse warehouse, string command, bool namesDatabase = true)
    {
        string OutputOf(string[] args) => warehouse.Start(args, namesDatabase).Finish().Succeeds().Output;

        return Arguments(command) switch
        {
            [.. var args, ">", var file] => warehouse.Write(file, OutputOf(args)),
            var args => OutputOf(args),
        };
    }

    [GeneratedRegex(@"(?:`(?<path>[^`\n]+)`:\n\n)?```(?<language>\w+)\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("""(?:"[^"]*"|[^"\n])+""")]
    private static partial Regex Line();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();
}
