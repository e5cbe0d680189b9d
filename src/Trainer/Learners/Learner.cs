using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Learners;

/// <summary>A way of fitting a model. Nothing of ML.NET is loaded until <see cref="Fit"/> is called.</summary>
internal abstract class Learner(string name, params IReadOnlyList<Parameter> parameters)
{
    public string Name => name;

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>Whether the learner sums its inputs, which must then be on one scale and never be missing.</summary>
    public virtual bool NeedsScaling => false;

    /// <summary>Each row that it learns from must fill a slot of each category, even where the value is NULL.</summary>
    public virtual bool NeedsSlotForEveryCategory => false;

    /// <summary>
    /// Whether the learner models the logarithm of the target's mean. It then suits only a target that is never
    /// negative.
    /// </summary>
    public virtual bool HasLogLink => false;

    public virtual bool Suits(ModelDefinition model) => !HasLogLink || (!model.IsClassification && model.NeverNegative);

    /// <summary>The learner to use where this one cannot run on this machine; null where it can.</summary>
    public virtual Learner? StandIn() => null;

    /// <summary>Returns what was learned, and the settings that would repeat the fit with no validation rows.</summary>
    public abstract LearnerFit Fit(FitRequest request);
}
