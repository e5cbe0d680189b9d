-- One row per procedure and staging table behind it. Is the procedure rebuilt when that table's loads change?
CREATE TABLE meta.transform_source (
    transform varchar(256) NOT NULL,
    staging_table varchar(256) NOT NULL,
    rebuild_reason nvarchar(1000) NULL -- NULL where redoing the changed loads or days gives the right rows
);
