-- One row an attempt to load a file. Its staging rows count only while its status is 'loaded'.
CREATE TABLE meta.file_load (
    load_id int NOT NULL PRIMARY KEY,
    source varchar(100) NULL,
    file_name nvarchar(400) NOT NULL,
    status varchar(10) NOT NULL, -- loading, loaded, refused, replaced or removed
    series varchar(40) NULL, -- the system or colour, where the name or the header tells it
    file_month date NULL, -- the first day of the month in the file's name
    is_publisher_name bit NOT NULL, -- the name is exactly one that the publisher gives
    rows_read bigint NOT NULL,
    rows_loaded bigint NOT NULL,
    rows_rejected bigint NOT NULL,
    started_at datetime2(0) NOT NULL -- UTC
);

-- One row a row that could not be typed.
CREATE TABLE meta.reject (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    column_name nvarchar(128) NULL,
    reason nvarchar(200) NOT NULL,
    raw_text nvarchar(4000) NULL
);
