using System.IO.Compression;
using System.Text.Json;
using Microsoft.ML;

namespace Warehouse.Trainer;

/// <summary>A fitted learner, with all that it takes to predict from a feature table on any machine.</summary>
internal sealed class FittedModel
{
    private const string RecipeEntry = "warehouse.json";

    /// <summary>Below this, threads spend longer waiting for each other than they save.</summary>
    private const int RowsForEachThread = 100_000;

    private readonly ITransformer transformer;
    private readonly DataViewSchema inputSchema;
    private readonly Recipe recipe;

    private FittedModel(ITransformer transformer, DataViewSchema inputSchema, Recipe recipe) =>
        (this.transformer, this.inputSchema, this.recipe) = (transformer, inputSchema, recipe);

    public IReadOnlyDictionary<string, double> Settings => recipe.Settings;

    public static FittedModel Fit(ModelDefinition model, LearnerEntry entry, FeatureTable table, RowRange rows, RowRange? validation, int threads)
    {
        var encoding = FeatureEncoding.Learn(model, table, rows);
        var hideable = model.Features.Where(group => group.MayBeMissing).SelectMany(group => group.Numbers.Concat(group.Categories)).ToList();
        var outliers = model.Outlier is null ? null : table.Named[model.Outlier].Values;
        float LabelOf(int row) => (float)(model.FitOnLog ? Math.Log(1 + Math.Max(0, table.Targets[row])) : table.Targets[row]);
        var training = new EncodedView(new RowEncoder(encoding, table, hideable), LabelOf, [.. rows.Rows().Where(row => outliers?[row] != 1)]);
        var judged = validation is { } later ? new EncodedView(new RowEncoder(encoding, table, hideable: []), LabelOf, [.. later.Rows()]) : null;

        var fit = entry.Learner.Fit(new FitRequest(new MLContext(seed: 1), training, judged, entry.Settings, ThreadsFor(rows, threads)));
        return new FittedModel(fit.Transformer, training.Schema, new Recipe(encoding, model.NeverNegative, model.FitOnLog, fit.Settings));
    }

    public static FittedModel FromBytes(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        using var entry = zip.GetEntry(RecipeEntry)!.Open();
        using var stream = new MemoryStream(bytes);
        var transformer = new MLContext(seed: 1).Model.Load(stream, out var inputSchema);
        return new FittedModel(transformer, inputSchema, JsonSerializer.Deserialize<Recipe>(entry)!);
    }

    /// <summary>ML.NET's own zip, which any ML.NET program can load, with one more entry that says how to fill its vector.</summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        new MLContext(seed: 1).Model.Save(transformer, inputSchema, stream);
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var entry = zip.CreateEntry(RecipeEntry).Open();
            JsonSerializer.Serialize(entry, recipe);
        }

        return stream.ToArray();
    }

    public float[] Predict(FeatureTable table, RowRange rows, int threads)
    {
        var encoder = new RowEncoder(recipe.Encoding, table, hideable: []);
        var predictions = new float[rows.Count];
        var parts = ThreadsFor(rows, threads);
        Parallel.For(0, parts, part =>
        {
            var (start, end) = ((int)((long)rows.Count * part / parts), (int)((long)rows.Count * (part + 1) / parts));
            Predict(new EncodedView(encoder, _ => 0, [.. Enumerable.Range(rows.Start + start, end - start)]), predictions.AsSpan(start..end));
        });
        return predictions;
    }

    private static int ThreadsFor(RowRange rows, int threads) => Math.Clamp(rows.Count / RowsForEachThread, 1, threads);

    private void Predict(EncodedView rows, Span<float> predictions)
    {
        var scored = transformer.Transform(rows);
        var column = scored.Schema["Score"];
        using var cursor = scored.GetRowCursor([column]);
        var getScore = cursor.GetGetter<float>(column);
        for (var i = 0; cursor.MoveNext(); i++)
        {
            getScore(ref predictions[i]);
            predictions[i] = recipe.IsOnLog ? MathF.Exp(predictions[i]) - 1 : predictions[i];
            predictions[i] = recipe.NeverNegative ? Math.Max(0, predictions[i]) : predictions[i];
        }
    }

    private sealed record Recipe(FeatureEncoding Encoding, bool NeverNegative, bool IsOnLog, IReadOnlyDictionary<string, double> Settings);
}
