-- The schemas. meta already exists, as it holds the journal of these migrations.
CREATE SCHEMA staging;
GO
CREATE SCHEMA core;
GO
CREATE SCHEMA answers;
GO
CREATE SCHEMA features;
GO
CREATE SCHEMA ml;
