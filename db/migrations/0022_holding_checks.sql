-- One row a query of a project's check with the severity `holds`, so that a run without the project obeys it too.
CREATE TABLE meta.holding_check (
    file_path nvarchar(1000) NOT NULL,
    query_text nvarchar(max) NOT NULL
);
GO
GRANT INSERT, DELETE ON meta.holding_check TO warehouse_loader;
