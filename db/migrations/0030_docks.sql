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
    full_readings int NOT NULL
);

-- One row a station of the feed, as it was last described.
CREATE TABLE core.dock_station (
    feed_station_key int NOT NULL,
    feed_station_id nvarchar(100) NOT NULL,
    short_name nvarchar(100) NULL,
    station_name nvarchar(200) NULL, -- NULL until a station_information file has it
    latitude float NULL,
    longitude float NULL,
    capacity int NULL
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
