using Microsoft.ML;

namespace Warehouse.Trainer;

/// <summary>A way of fitting a model. Nothing of ML.NET is loaded until <see cref="Fit"/> is called.</summary>
internal abstract class Learner
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The learner to use where this one cannot run on this machine; null where it can.</summary>
    public virtual Learner? StandIn() => null;

    /// <summary>Returns the fitted transformer, and the settings that would repeat the fit with no validation rows.</summary>
    public abstract LearnerFit Fit(FitRequest request);
}

internal sealed record Parameter(string Name, double Default, double Least, double Most);

/// <summary>A learner with a value for each of its parameters.</summary>
internal sealed record LearnerEntry(Learner Learner, IReadOnlyDictionary<string, double> Settings);

/// <param name="Validation">Rows to stop early on, if any.</param>
internal sealed record FitRequest(MLContext Context, IDataView Training, IDataView? Validation, IReadOnlyDictionary<string, double> Settings, int Threads);

internal sealed record LearnerFit(ITransformer Transformer, IReadOnlyDictionary<string, double> Settings);
