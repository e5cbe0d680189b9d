using Warehouse.Database;
using Warehouse.Loader;
using Warehouse.Loader.Scaffolding;
using Warehouse.Trainer;

namespace Warehouse.Cli;

/// <summary>The files of schemas/. They are made here, where both stages' records are in reach.</summary>
internal static class DefinitionSchemas
{
    public static IReadOnlyList<ProjectFile> All() =>
    [
        new(SubjectJson.SourceSchema, DefinitionJson.SchemaOf<SourceDefinition>("A Warehouse source")),
        new(SubjectJson.ModelSchema, DefinitionJson.SchemaOf<ModelDefinition>("A Warehouse model")),
    ];
}
