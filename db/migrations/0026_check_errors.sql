-- Why the check's query could not run. Such a check counts as failed, though it found no rows.
ALTER TABLE meta.check_result ADD error_message nvarchar(1000) NULL;
GO
-- A run without the project keeps the results of the project's checks. It is NULL in results from before this column.
ALTER TABLE meta.check_result ADD is_built_in bit NULL;
