-- Grants are on schemas wherever they can be, so that they cover the objects of later migrations and of projects.
CREATE ROLE warehouse_analyst;
CREATE ROLE warehouse_loader;
CREATE ROLE warehouse_trainer;
GO
GRANT SELECT ON SCHEMA::core TO warehouse_analyst;
GRANT SELECT ON SCHEMA::answers TO warehouse_analyst;
GO
-- Runs load, unload, transform, check and status. It cannot change the record of what is deployed.
GRANT SELECT, INSERT, UPDATE, DELETE ON SCHEMA::staging TO warehouse_loader;
GRANT SELECT, INSERT, UPDATE, DELETE, EXECUTE ON SCHEMA::core TO warehouse_loader;
GRANT SELECT ON SCHEMA::meta TO warehouse_loader;
GRANT SELECT ON SCHEMA::answers TO warehouse_loader;
GRANT SELECT ON SCHEMA::features TO warehouse_loader;
GRANT SELECT ON SCHEMA::ml TO warehouse_loader;
GRANT INSERT, UPDATE, DELETE ON meta.file_load TO warehouse_loader;
GRANT INSERT, DELETE ON meta.reject TO warehouse_loader;
GRANT INSERT, DELETE ON meta.schema_change TO warehouse_loader;
GRANT INSERT, DELETE ON meta.load_month TO warehouse_loader;
GRANT INSERT, DELETE ON meta.load_outcome TO warehouse_loader;
GRANT INSERT, DELETE ON meta.transform_load TO warehouse_loader;
GRANT INSERT, DELETE ON meta.transform_scope TO warehouse_loader;
GRANT INSERT, DELETE ON meta.check_result TO warehouse_loader;
GRANT UPDATE (built_version, data_version) ON meta.transform TO warehouse_loader;
GO
-- Runs train, score, models and status.
GRANT SELECT ON SCHEMA::meta TO warehouse_trainer;
GRANT SELECT ON SCHEMA::core TO warehouse_trainer;
GRANT SELECT ON SCHEMA::answers TO warehouse_trainer;
GRANT SELECT ON SCHEMA::features TO warehouse_trainer;
GRANT SELECT, INSERT, UPDATE, DELETE ON SCHEMA::ml TO warehouse_trainer;
