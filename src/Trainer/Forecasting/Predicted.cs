namespace Warehouse.Trainer.Forecasting;

/// <summary>What is predicted for one row of a feature table, from history that is this many weeks stale.</summary>
internal readonly record struct Predicted(int Row, int Weeks, float Value);

/// <summary>What a prediction and its interval are about.</summary>
internal enum Grain
{
    Row,
    EntityDay,
    TotalDay,
}

/// <summary>A prediction at some grain, beside what happened.</summary>
internal readonly record struct Outcome(int Weeks, float Predicted, double Actual);
