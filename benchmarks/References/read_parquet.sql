CREATE TABLE trips AS
FROM read_parquet(getvariable('folder') || '/*.parquet', union_by_name = true);
