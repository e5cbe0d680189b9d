using Warehouse.Database.DefinitionFiles;
using Warehouse.Loader.Scaffolding;
using Warehouse.Loader.Sources;
using Warehouse.Pipeline.Configuration;
using Warehouse.Report.Pages;
using Warehouse.Trainer.Models;
using Warehouse.Transformer.UnitTests;

namespace Warehouse.Cli;

/// <summary>
/// Generates the JSON schemas in schemas/. They are made here, where every stage's records are in reach.
/// </summary>
internal static class DefinitionSchemas
{
    /// <summary>The schema of warehouse.json. It is not among those that `new` copies into a project.</summary>
    public static ProjectFile Settings() =>
        new("schemas/warehouse.schema.json", DefinitionJson.SchemaOf<WarehouseSettings>("Warehouse settings"));

    public static IReadOnlyList<ProjectFile> All() =>
        [
            new(SubjectJson.SourceSchema, DefinitionJson.SchemaOf<SourceDefinition>("A Warehouse source")),
            new(SubjectJson.ModelSchema, DefinitionJson.SchemaOf<ModelDefinition>("A Warehouse model")),
            new(SubjectJson.ReportSchema, DefinitionJson.SchemaOf<PageDefinition>("A Warehouse report page")),
            new("schemas/test.schema.json", UnitTestDefinition.Schema()),
            new("schemas/leak-test.schema.json", DefinitionJson.SchemaOf<LeakTestDefinition>("A Warehouse leak test")),
        ];
}
