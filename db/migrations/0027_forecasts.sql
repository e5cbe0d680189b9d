-- While the trainer reads a view to forecast across a gap, one row. Empty otherwise. A series whose first coming time
-- is oldest_origin or later then has coming rows up to, but not including, needed_until.
CREATE TABLE ml.forecast_scope (
    oldest_origin datetime2(0) NOT NULL,
    needed_until datetime2(0) NOT NULL
);

-- One row a training that can forecast across a gap.
CREATE TABLE ml.gap_model (
    training_id int NOT NULL,
    model_bytes varbinary(max) NULL, -- fitted on stale features; NULL where the history was too short for that
    intervals nvarchar(max) NOT NULL -- JSON: for rows and for daily totals, by lead and by level
);

-- One row a training, lead and learner or baseline, over the test period.
CREATE TABLE ml.lead_score (
    training_id int NOT NULL,
    lead_hours int NOT NULL, -- the longest lead of these rows: the horizon, and whole weeks more
    learner nvarchar(100) NOT NULL,
    is_baseline bit NOT NULL,
    row_count bigint NOT NULL,
    rmse float NOT NULL,
    mae float NOT NULL
);

-- One row a training, grain, lead and band of predictions, over the test period.
CREATE TABLE ml.coverage (
    training_id int NOT NULL,
    grain varchar(20) NOT NULL, -- row, entity_day or total_day
    lead_hours int NOT NULL, -- as in ml.lead_score
    level_from float NOT NULL, -- 0, or a power of two: the size of a prediction is this or more, and less than the next
    row_count bigint NOT NULL,
    rows_below bigint NOT NULL, -- the actual was under the interval
    rows_above bigint NOT NULL
);

-- One row a forecast that a model made. This table and the next two are only appended to.
CREATE TABLE ml.scoring (
    scoring_id int NOT NULL PRIMARY KEY,
    model nvarchar(200) NOT NULL,
    training_id int NOT NULL,
    as_of date NULL, -- NULL where it was made for the end of the data
    made_at datetime2(0) NOT NULL, -- UTC
    digest varchar(64) NOT NULL -- of its rows, so that the same forecast twice in a row is kept once
);

-- One row a scoring, entity and time.
CREATE TABLE ml.forecast (
    scoring_id int NOT NULL,
    entity nvarchar(4000) NULL,
    predicted_for datetime2(3) NOT NULL,
    lead_hours int NOT NULL, -- from the end of the entity's data to the end of this row's step
    predicted float NOT NULL,
    lower_bound float NULL,
    upper_bound float NULL,
    conditions nvarchar(100) NULL -- the model's column of that name, such as where the weather came from
);
CREATE CLUSTERED COLUMNSTORE INDEX forecast_columns ON ml.forecast;

-- One row a scoring, whole day, and entity or total of entities.
CREATE TABLE ml.forecast_day (
    scoring_id int NOT NULL,
    is_total bit NOT NULL,
    entity nvarchar(4000) NULL, -- for a total, the value of the model's total_by, or NULL
    calendar_on date NOT NULL,
    lead_hours int NOT NULL, -- of the day's last row
    predicted float NOT NULL,
    lower_bound float NULL,
    upper_bound float NULL,
    conditions nvarchar(100) NULL -- the commonest of the day's rows
);

-- One row a model, entity and time that was forecast and has since arrived.
CREATE TABLE ml.actual (
    model nvarchar(200) NOT NULL,
    entity nvarchar(4000) NULL,
    observed_at datetime2(3) NOT NULL,
    actual float NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX actual_columns ON ml.actual;
