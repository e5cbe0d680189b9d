-- For a model with retrain_after: the view's rows with a target, and a hash of the definition and of the view's SQL.
ALTER TABLE ml.training ADD view_rows bigint NULL;
GO
ALTER TABLE ml.training ADD design_version varchar(64) NULL;
GO
-- One row a whole hour on New York's clock, over the newest days of the recording and the hours that follow them.
CREATE TABLE work.dock_hour (
    hour_number int NOT NULL, -- the hours on that clock since the start of 2000
    hour_at datetime2(0) NOT NULL,
    hour_utc datetime2(0) NOT NULL,
    is_day_off int NOT NULL,
    snapshot_utc datetime2(0) NULL, -- the nearest, if there is one within half an hour
    load_id int NULL, -- of that snapshot
    is_label bit NOT NULL -- the hour has passed, and the snapshot is near enough to say what happened
);

-- One row a snapshot that is forecast from, its origin, and an hour that it is forecast for.
CREATE TABLE work.dock_lead (
    hour_number int NOT NULL,
    hours_ahead int NOT NULL, -- 1 to 3
    is_ahead int NOT NULL, -- 1 for the hours after the newest snapshot, and 0 for those to learn from
    origin_utc datetime2(0) NOT NULL,
    origin_at datetime2(0) NOT NULL,
    origin_hour_number int NOT NULL,
    history_version bigint NOT NULL -- changes when any snapshot up to the origin comes, goes or is replaced
);

-- One row a whole hour and station in service in the snapshot nearest to it.
CREATE TABLE work.dock_hour_state (
    hour_number int NOT NULL,
    snapshot_utc datetime2(0) NOT NULL,
    load_id int NOT NULL,
    feed_station_key int NOT NULL,
    bikes int NULL,
    docks int NULL,
    is_empty int NULL, -- NULL where the feed gives no count, as is is_full
    is_full int NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_hour_state_columns ON work.dock_hour_state;

-- One row a row of work.dock_lead and station, with what was known of the station at the origin.
CREATE TABLE work.dock_feature (
    hour_number int NOT NULL,
    hours_ahead int NOT NULL,
    is_ahead int NOT NULL,
    history_version bigint NOT NULL,
    origin_utc datetime2(0) NOT NULL,
    feed_station_key int NOT NULL,
    bikes int NULL,
    docks int NULL,
    ebikes int NULL,
    bikes_disabled int NULL,
    was_empty int NOT NULL,
    was_full int NOT NULL,
    change_15_minutes int NULL,
    change_1_hour int NULL,
    change_3_hours int NULL,
    minutes_empty int NULL,
    minutes_full int NULL,
    day_empty_share real NULL, -- these four are over the 24 whole hours before the origin's own
    day_full_share real NULL,
    day_bikes real NULL,
    day_movement real NULL,
    usual_flow real NULL, -- these three are from the origin to the hour, on earlier days
    like_day_flow real NULL,
    usual_movement real NULL,
    usual_bikes real NULL, -- these four are at the hour, on earlier days
    usual_docks real NULL,
    usual_empty_share real NULL,
    usual_full_share real NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_feature_columns ON work.dock_feature;
