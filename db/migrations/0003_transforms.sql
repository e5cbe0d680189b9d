-- One row a deployed view or procedure.
CREATE TABLE meta.transform (
    name varchar(256) NOT NULL PRIMARY KEY,
    kind varchar(10) NOT NULL, -- view or procedure
    checksum varchar(64) NOT NULL, -- of its own text
    is_built_in bit NOT NULL,
    built_version varchar(64) NULL, -- of all the text and settings that its tables were built by
    data_version varchar(64) NULL, -- changes whenever its rows may have
    deployed_at datetime2(0) NOT NULL -- UTC
);

-- One row a table or view that a transform reads or writes.
CREATE TABLE meta.transform_dependency (
    transform varchar(256) NOT NULL,
    object_name varchar(256) NOT NULL,
    is_written bit NOT NULL
);

-- One row a load behind a transform's rows, directly or through others, as of the last run.
CREATE TABLE meta.transform_load (
    transform varchar(256) NOT NULL,
    load_id int NOT NULL
);

-- The work order of the procedure that is running: one row a load of the sources behind it. Empty between runs.
CREATE TABLE meta.transform_scope (
    load_id int NOT NULL,
    source varchar(100) NOT NULL,
    is_held bit NOT NULL, -- 1: its rows belong in the result; 0: it was replaced or removed, and its staging rows are gone
    is_changed bit NOT NULL -- 1: new, replaced or removed since the procedure last ran
);

-- One row a load and what became of its rows. Each subject's procedure writes its own loads' rows.
CREATE TABLE meta.load_outcome (
    load_id int NOT NULL,
    outcome varchar(40) NOT NULL, -- kept, duplicate, or the name of the rule that excluded them
    row_count bigint NOT NULL
);

-- One row a check, as it last ran.
CREATE TABLE meta.check_result (
    name varchar(256) NOT NULL,
    is_blocking bit NOT NULL,
    failing_rows bigint NOT NULL,
    example nvarchar(1000) NULL,
    data_version varchar(64) NOT NULL,
    checked_at datetime2(0) NOT NULL -- UTC
);
