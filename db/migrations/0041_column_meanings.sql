-- One row a column outside staging, work and meta. A deployment writes it, and answers.data_dictionary shows it.
CREATE TABLE meta.column_meaning (
    schema_name nvarchar(128) NOT NULL, -- The schema of the table or view.
    object_name nvarchar(128) NOT NULL, -- The name of the table or view.
    column_name nvarchar(128) NOT NULL, -- The name of the column.
    data_type nvarchar(128) NOT NULL, -- The column's T-SQL type, without its size.
    ordinal_position int NOT NULL, -- The column's place in its table or view, from 1.
    meaning nvarchar(max) NULL, -- What the column holds, with its unit. NULL where a project does not say.
    comes_from nvarchar(max) NULL, -- The columns that it is directly taken or computed from, between commas.
    object_meaning nvarchar(max) NULL -- What one row of the table or view is.
);

-- One row a set of definitions for which meta.column_meaning is current: with the project, and without it.
CREATE TABLE meta.dictionary_version (
    version varchar(64) NOT NULL, -- A hash of the migrations, transforms and meanings.
    has_comments bit NOT NULL -- 1 if the engine's own comments were written too.
);
GO
-- After a deployment from a script, the next step to run fills them.
GRANT INSERT, DELETE ON meta.column_meaning TO warehouse_loader;
GRANT INSERT, DELETE ON meta.dictionary_version TO warehouse_loader;
GRANT INSERT, DELETE ON meta.column_meaning TO warehouse_trainer;
GRANT INSERT, DELETE ON meta.dictionary_version TO warehouse_trainer;
