-- One row a station in a snapshot of a live feed's station_status.
CREATE TABLE staging.dock_status (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    snapshot_utc datetime2(0) NOT NULL,
    feed_station_id nvarchar(100) NOT NULL,
    bikes_available int NULL,
    ebikes_available int NULL,
    bikes_disabled int NULL,
    docks_available int NULL, -- a feed may leave it out, which is not zero
    docks_disabled int NULL,
    is_installed bit NULL,
    is_renting bit NULL,
    is_returning bit NULL,
    last_reported_utc datetime2(0) NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_status_columns ON staging.dock_status;

-- One row a station in a snapshot of a live feed's station_information.
CREATE TABLE staging.dock_stations (
    load_id int NOT NULL,
    line_number bigint NOT NULL,
    snapshot_utc datetime2(0) NOT NULL,
    feed_station_id nvarchar(100) NOT NULL,
    short_name nvarchar(100) NULL, -- the id that today's trip files use
    station_name nvarchar(200) NULL,
    latitude float NULL,
    longitude float NULL,
    capacity int NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_stations_columns ON staging.dock_stations;

-- One row a snapshot of the stations' status, however many files hold it.
CREATE TABLE core.dock_snapshot (
    snapshot_utc datetime2(0) NOT NULL,
    snapshot_at datetime2(0) NOT NULL, -- on New York's clock
    load_id int NOT NULL, -- the file that counts
    stations int NOT NULL,
    readings int NOT NULL, -- the stations that were installed and renting
    empty_readings int NOT NULL,
    full_readings int NOT NULL,
    next_utc datetime2(0) NULL, -- the next snapshot; NULL for the newest
    is_before_gap bit NULL -- the next snapshot is over two hours later, so the time between is unknown
);

-- One row a station of the feed, as it was last described.
CREATE TABLE core.dock_station (
    feed_station_key int NOT NULL,
    feed_station_id nvarchar(100) NOT NULL,
    short_name nvarchar(100) NULL,
    station_name nvarchar(200) NULL, -- NULL until a station_information file has it
    latitude float NULL,
    longitude float NULL,
    capacity int NULL,
    described_utc datetime2(0) NULL -- the time of the station_information that these values come from
);

-- One row a station and snapshot. What did the station have?
CREATE TABLE core.dock_status (
    snapshot_utc datetime2(0) NOT NULL,
    feed_station_key int NOT NULL,
    bikes_available int NULL,
    ebikes_available int NULL,
    bikes_disabled int NULL,
    docks_available int NULL,
    docks_disabled int NULL,
    is_reading bit NOT NULL, -- it was installed and renting
    is_empty bit NOT NULL, -- it is a reading, with no bikes available
    is_full bit NOT NULL -- it is a reading, with no docks available
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_status_columns ON core.dock_status;

-- One row a stretch of time in which a station was empty, or full.
CREATE TABLE core.dock_outage (
    feed_station_key int NOT NULL,
    kind varchar(5) NOT NULL, -- empty or full
    from_utc datetime2(0) NOT NULL,
    until_utc datetime2(0) NOT NULL,
    ended_by varchar(10) NOT NULL -- recovery, gap, or newest while it goes on
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_outage_columns ON core.dock_outage;

-- One row a station and hour in which it was seen in service. A snapshot holds until the next, but not across a gap.
CREATE TABLE core.dock_station_hour (
    hour_utc datetime2(0) NOT NULL,
    hour_start datetime2(0) NOT NULL, -- on New York's clock, where one hour in autumn comes twice
    feed_station_key int NOT NULL,
    in_service_seconds int NOT NULL,
    empty_seconds int NOT NULL,
    full_seconds int NOT NULL
);
CREATE CLUSTERED COLUMNSTORE INDEX dock_station_hour_columns ON core.dock_station_hour;

-- One row a station id that a feed has ever had. The id is opaque, so its case counts.
CREATE TABLE work.dock_station_id (
    feed_station_key int NOT NULL, -- depends on the order of loading
    feed_station_id nvarchar(100) COLLATE Latin1_General_BIN2 NOT NULL,
    status_load_id int NULL -- one held station_status file that has the station; NULL if none has
);

-- One row a held station_information file and snapshot in it.
CREATE TABLE work.dock_stations_file (
    load_id int NOT NULL,
    snapshot_utc datetime2(0) NOT NULL
);

-- One row a station_status file and snapshot in it. An unloaded file's rows stay, to say which times it changed.
CREATE TABLE work.dock_status_file (
    load_id int NOT NULL,
    snapshot_utc datetime2(0) NOT NULL,
    snapshot_at datetime2(0) NULL, -- on New York's clock; NULL outside the calendar
    line_count int NOT NULL,
    stations int NOT NULL,
    is_held bit NOT NULL
);
GO
-- The feed is never late, so a recording with nothing from today or yesterday has stopped.
INSERT INTO meta.freshness_rule (source, most_days_old) VALUES ('dock_status', 1);
