using Warehouse.Database;
using Warehouse.Database.Files;
using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Forecasting;
using Warehouse.Trainer.Models;
using Warehouse.Trainer.Registry;

namespace Warehouse.Trainer.Scoring;

/// <summary>A current model as the database holds it, so that a machine with none of its files can score.</summary>
internal sealed record ServingModel(
    string Model,
    int TrainingId,
    string Definition,
    DateTime DataUntil,
    string? PredictedVersion,
    string? ComparedVersion
)
{
    public static List<ServingModel> All(ISession session) =>
        session.Query<ServingModel>(
            """
            SELECT
                serving.model, serving.training_id, training.definition, training.data_until,
                serving.predicted_version, serving.compared_version
            FROM ml.current_model AS serving
            JOIN ml.training AS training ON training.training_id = serving.training_id
            ORDER BY serving.model;
            """
        );

    public ModelDefinition ReadDefinition() => ModelFiles.Read(new($"{Model}.json", Definition, IsBuiltIn: false));

    public FittedModel Load(ISession session)
    {
        var bytes = session.Scalar<byte[]>(
            "SELECT model_bytes FROM ml.candidate WHERE training_id = @TrainingId AND is_chosen = 1;",
            new { TrainingId }
        );
        return Unpack(bytes!);
    }

    public GapModel LoadGap(ISession session) => new GapStore(session).Load(TrainingId, Unpack);

    private FittedModel Unpack(byte[] bytes)
    {
        try
        {
            return ModelBytes.Load(bytes);
        }
        catch (Exception error) when (WriteFault.IsLackOfRoom(error))
        {
            // ML.NET unpacks a model into the temporary folder to read it.
            throw WriteFault.For($"The working copy of {Model} in {Path.GetTempPath()}", error);
        }
    }
}
