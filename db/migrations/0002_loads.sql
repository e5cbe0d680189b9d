-- One row an attempt to load a file. Its staging rows count only while its status is 'loaded'.
CREATE TABLE meta.file_load (
    load_id int NOT NULL PRIMARY KEY,
    source varchar(100) NULL,
    file_name nvarchar(400) NOT NULL,
    status varchar(10) NOT NULL, -- loading, loaded, refused, replaced or removed
    series varchar(40) NULL, -- the system or colour, where the name or the header tells it
    file_month date NULL, -- the first day of the month in the file's name
    is_publisher_name bit NOT NULL, -- the name is exactly one that the publisher gives
    is_generated bit NOT NULL, -- written by `warehouse sample` or `demo`, so made up
    rows_read bigint NOT NULL,
    rows_loaded bigint NOT NULL,
    rows_rejected bigint NOT NULL,
    started_at datetime2(0) NOT NULL, -- UTC
    part int NULL, -- of a month that the publisher splits
    edition_rank int NULL, -- of two editions of one month, the higher is held
    path nvarchar(2000) NULL, -- in full, and on into the archive where that holds several files
    stamp varchar(32) NULL, -- a hash of the stored file's size, time and ends, to know it again unread
    head_hash varchar(32) NULL, -- XXH128 of the content's first MiB
    content_hash varchar(32) NULL, -- XXH128 of the content, unpacked
    content_bytes bigint NULL,
    header nvarchar(max) NULL, -- JSON: [name, staging column, type] for each of the file's columns
    message nvarchar(2000) NULL -- why it was refused, or what it replaced or was replaced by
);

-- One row a row that could not be typed, up to 10,000 a load. They go when the load is replaced or removed.
CREATE TABLE meta.reject (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    column_name nvarchar(128) NULL,
    reason nvarchar(200) NOT NULL,
    raw_text nvarchar(4000) NULL
);

-- One row a difference between a file's header and that of the file loaded before it, of the same source and series.
CREATE TABLE meta.schema_change (
    load_id int NOT NULL,
    previous_load_id int NOT NULL,
    change varchar(10) NOT NULL, -- added, removed, renamed, retyped or reordered
    column_name nvarchar(128) NOT NULL,
    old_value nvarchar(128) NULL, -- the name or type before
    new_value nvarchar(128) NULL
);

-- One row a load and a month that it has rows in.
CREATE TABLE meta.load_month (
    load_id int NOT NULL,
    month date NOT NULL,
    row_count bigint NOT NULL,
    newest_at datetime2(3) NOT NULL
);
