-- One row a full run, by `run` or `serve`, that came to an end. A run that was cancelled or killed has none.
CREATE TABLE meta.run_outcome (
    outcome_id int NOT NULL PRIMARY KEY, -- in the order in which the runs ended
    finished_at_utc datetime2(0) NOT NULL,
    seconds float NOT NULL,
    is_success bit NOT NULL,
    message nvarchar(2000) NULL -- what went wrong, in a download or in any step
);
GO
GRANT INSERT ON meta.run_outcome TO warehouse_loader;
GRANT INSERT ON meta.run_outcome TO warehouse_trainer;
