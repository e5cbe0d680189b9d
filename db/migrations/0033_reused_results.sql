-- One row a check that runs for each source, and a source that passed it. `run` goes on from there.
CREATE TABLE meta.check_pass (
    name varchar(256) NOT NULL,
    source varchar(100) NOT NULL,
    data_version varchar(64) NOT NULL, -- of all that the check read for this source
    settled_version varchar(64) NOT NULL, -- of the same, but for loads that are added later
    newest_load_id int NOT NULL
);

-- One row a query of the report that `run` last wrote, kept until something that the query reads changes.
CREATE TABLE meta.report_result (
    data_version varchar(64) NOT NULL, -- of the query and all that it reads
    result nvarchar(max) NOT NULL -- JSON
);
GO
GRANT INSERT, DELETE ON meta.check_pass TO warehouse_loader;
GRANT INSERT, DELETE ON meta.report_result TO warehouse_loader;
