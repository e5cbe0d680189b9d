-- One row a step of a command that wrote to the warehouse.
CREATE TABLE meta.run (
    run_id int NOT NULL,
    step_number int NOT NULL,
    step varchar(20) NOT NULL, -- migrate, load, unload, transform, check, train, score or report
    outcome varchar(12) NOT NULL, -- running, done, failed, cancelled, or interrupted where the process was killed
    started_at datetime2(0) NOT NULL, -- UTC
    seconds float NULL,
    row_count bigint NULL, -- read, judged, found by checks, trained and tested on, or predicted
    message nvarchar(2000) NULL,
    run_by nvarchar(300) NOT NULL, -- the user, machine and process
    PRIMARY KEY (run_id, step_number)
);

-- One row a source that is expected to keep arriving. Delete a row to stop its warning.
CREATE TABLE meta.freshness_rule (
    source varchar(100) NOT NULL PRIMARY KEY,
    most_days_old int NOT NULL
);

-- Each is the publisher's usual delay and period, with some days to spare.
INSERT INTO meta.freshness_rule (source, most_days_old) VALUES ('bike_trips', 60), ('taxi_trips', 120), ('subway_ridership', 30), ('weather', 14);
GO
GRANT INSERT, UPDATE ON meta.run TO warehouse_loader;
GRANT INSERT, UPDATE ON meta.run TO warehouse_trainer;
GRANT INSERT, UPDATE, DELETE ON meta.freshness_rule TO warehouse_loader;
