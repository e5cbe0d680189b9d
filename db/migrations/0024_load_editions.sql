-- What tells the newer of two files: the date in the name of the file or its folder, and when it was last written.
ALTER TABLE meta.file_load ADD named_at datetime2(0) NULL;
ALTER TABLE meta.file_load ADD modified_at datetime2(3) NULL;

-- For a load that read a file again to fill new or wider columns, the load that first read it.
ALTER TABLE meta.file_load ADD first_load_id int NULL;

-- What --units and --times said, so that the file can be read again in the same way.
ALTER TABLE meta.file_load ADD given_units nvarchar(100) NULL;
ALTER TABLE meta.file_load ADD given_times varchar(10) NULL;

-- JSON: the type of each staging column that rejected or changed a value of the file.
ALTER TABLE meta.file_load ADD lossy_columns nvarchar(max) NULL;

-- The last warning that the file could not be read again, so that it is given only once.
ALTER TABLE meta.file_load ADD backfill_warning nvarchar(2000) NULL;
